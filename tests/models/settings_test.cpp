#include "ecumene/models/settings.hpp"

#include <gmock/gmock.h>

#include "support/files.hpp"

namespace ecumene {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using testing::input_error;

class SettingsTest : public ::testing::Test {
 protected:
  std::vector<double> sigma(NumberOrTable given, const Axes& axes) {
    settings_.parameters["SIGMA"] = {std::move(given), line_};
    return settings_.parameter("sigma", LabelledArray(axes, 1.0), {0.0, 9.0}).values;
  }
  std::filesystem::path table(std::string_view text) { return testing::write_file(dir_ / "t.csv", text); }
  void check() const { check_keys(settings_, {.data = {"gtap"}, .sets = {"rural"}, .parameters = {"sigma"}}); }
  std::string key_error() const {
    return input_error([this] { check(); });
  }

  testing::TempDir dir_;
  Place line_{"s.toml", "line 7"};
  Set sectors_{"sector", {"Rice", "Cars"}};
  Settings settings_{.place = {"s.toml"}};
};

TEST_F(SettingsTest, Files) {
  settings_.data["gtap"] = {"folder", line_};
  EXPECT_EQ(settings_.required_file("gtap"), "folder");
  EXPECT_FALSE(settings_.file("land"));
  EXPECT_THAT(input_error([&] { (void)settings_.required_file("sam"); }), HasSubstr("s.toml: this model needs sam"));
}

TEST_F(SettingsTest, Members) {
  EXPECT_THAT(settings_.members("rural", sectors_).values, ElementsAre(0, 0));
  settings_.sets["rural"] = {{{"RICE", line_}}, line_};
  EXPECT_THAT(settings_.members("rural", sectors_).values, ElementsAre(1, 0));
  settings_.sets["rural"].value.push_back({"Rise", line_});
  EXPECT_EQ(input_error([&] { (void)settings_.members("rural", sectors_); }),
            "s.toml, line 7: in the set 'rural': unknown sector 'Rise'; the nearest is 'Rice'");
}

TEST_F(SettingsTest, AParameterIsItsDefaultANumberOrATable) {
  EXPECT_THAT(settings_.parameter("sigma", LabelledArray({sectors_}, 1.0)).values, ElementsAre(1, 1));
  EXPECT_FALSE(settings_.has_parameter("sigma"));
  EXPECT_THAT(sigma(9.0, {sectors_}), ElementsAre(9, 9));
  EXPECT_TRUE(settings_.has_parameter("sigma"));
  EXPECT_THAT(sigma(table("sector,value\nCars,0"), {sectors_}), ElementsAre(1, 0));
  EXPECT_THAT(sigma(table("value\n3"), {}), ElementsAre(3));
}

TEST_F(SettingsTest, SectorAndCommodityStandForEachOther) {
  const Set commodities = sectors_.renamed("commodity");
  EXPECT_THAT(sigma(table("commodity,value\nCars,2"), {sectors_}), ElementsAre(1, 2));
  EXPECT_THAT(sigma(table("sector,value\nCars,2"), {commodities}), ElementsAre(1, 2));
  EXPECT_THAT(sigma(table("sector,value\nCars,2"), {commodities, sectors_}), ElementsAre(1, 1, 2, 2));
  EXPECT_THAT(input_error([&] { sigma(table("sector,commodity,value\nCars,Rice,2"), {sectors_}); }),
              HasSubstr("keep one"));
}

TEST_F(SettingsTest, ParametersKeepWithinLimits) {
  EXPECT_EQ(input_error([&] { sigma(-1.0, {}); }),
            "s.toml, line 7: sigma = -1 is out of range: it must be from 0 to 9");
  EXPECT_THAT(input_error([&] { sigma(table("value\n10"), {}); }),
              HasSubstr("t.csv, line 2: sigma = 10 is out of range"));
}

TEST_F(SettingsTest, Options) {
  const auto demand = [&] { return settings_.option("demand", {"cde", "les"}); };
  EXPECT_EQ(demand(), "cde");
  settings_.options["demand"] = {"LES", line_};
  EXPECT_EQ(demand(), "les");
  settings_.options["demand"].value = "less";
  EXPECT_THAT(input_error(demand), HasSubstr("line 7: unknown demand 'less'; the nearest is 'les'"));
}

TEST_F(SettingsTest, UnknownKeys) {
  settings_.parameters["Sigma"] = {1.0, line_};
  EXPECT_NO_THROW(check());
  settings_.parameters["sigm"] = {1.0, line_};
  EXPECT_THAT(key_error(), HasSubstr("line 7: unknown parameter 'sigm'; the nearest is 'sigma'"));
  settings_.options["demand"] = {"les", line_};
  EXPECT_THAT(key_error(), HasSubstr("unknown option 'demand'"));
  settings_.factors["land"] = {{}, line_};
  EXPECT_THAT(key_error(), HasSubstr("unknown [factors] key 'land'"));
  settings_.data["gtp"] = {"folder", line_};
  EXPECT_THAT(key_error(), HasSubstr("'gtp'; the nearest is 'gtap'"));
}

TEST_F(SettingsTest, ASetNearlyNamedAsTheModelsMustBeInUse) {
  settings_.sets["ruralxyz"] = {{}, line_};
  EXPECT_NO_THROW(check());
  settings_.sets["rurla"] = {{}, line_};
  EXPECT_THAT(key_error(),
              HasSubstr("line 7: nothing uses the set 'rurla'; the nearest name that the model knows is 'rural'"));
  settings_.selected = {"Rurla"};
  EXPECT_NO_THROW(check());
  settings_.selected.clear();
  settings_.shock_tables = {table("sector,value\nrurla,1")};
  EXPECT_NO_THROW(check());
}

}  // namespace
}  // namespace ecumene
