#include "ecumene/io/results_file.hpp"

#include <gmock/gmock.h>
#include <hdf5.h>
#include <hdf5_hl.h>
#include <sys/resource.h>

#include <array>
#include <csignal>
#include <optional>

#include "support/files.hpp"
#include "world.hpp"

namespace ecumene {
namespace {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;
using ::testing::UnorderedElementsAre;

Set numbered(const std::string& name, int size) {
  std::vector<std::string> labels;
  for (int k = 0; k < size; ++k) labels.push_back(name + std::to_string(k));
  return {name, labels};
}

ResultsLayout sample_layout(int region_count = 5) {
  const Set regions = numbered("region", region_count);
  const Set goods("commodity", {"Riz", "Blé", "Coton", "Mil"});
  const Set modes = numbered("mode", 2);
  const Set source = regions.renamed("source");
  const Set destination = regions.renamed("destination");
  const auto variable = [](const std::string& name, const Axes& axes, bool regional) {
    return Variable{name, "S_" + name, "About " + name, {"million €"}, Kind::unknown, axes, regional};
  };
  return {{2017, 2018, 2019},
          {variable("trade", {goods, source, destination}, true),
           variable("margins", {modes, goods, source, destination}, true),
           variable("land", {numbered("zone", 1), goods, regions}, true), variable("gdp", {regions}, true),
           variable("world_price", {goods, modes}, false), variable("freight", {modes}, false),
           variable("unused", {goods, numbered("household", 0), regions}, true), variable("walras_slack", {}, false)},
          {"residual", "seconds"},
          {{"model", "test"}, {"study", std::string(100'000, '#')}}};
}

/// A cell's value spells its year and its position on each axis, as pairs of digits.
std::vector<double> in_memory_order(const Variable& variable, int year, const Communicator& ranks) {
  std::vector<double> cells{static_cast<double>(year)};
  for (const Set& axis : variable.axes) {
    const bool shared = variable.regional && &axis == &variable.axes.back();
    const Range held = shared ? ranks.share(axis.size()) : Range{0, axis.size()};
    std::vector<double> longer;
    for (std::size_t k = held.first; k < held.end(); ++k) {
      for (const double cell : cells) longer.push_back(100 * cell + static_cast<double>(k));
    }
    cells = longer;
  }
  return cells;
}

std::vector<double> in_file_order(const Variable& variable, const std::vector<int>& years) {
  std::vector<double> cells(years.begin(), years.end());
  for (const Set& axis : variable.axes) {
    std::vector<double> longer;
    for (const double cell : cells) {
      for (std::size_t k = 0; k < axis.size(); ++k) longer.push_back(100 * cell + static_cast<double>(k));
    }
    cells = longer;
  }
  return cells;
}

class Reader {
 public:
  explicit Reader(const fs::path& file) : file_(keep(H5Fopen(file.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT))) {}
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;
  ~Reader() {
    for (const hid_t id : open_) H5Idec_ref(id);
  }

  std::vector<double> numbers(const std::string& name) {
    const hid_t data = dataset(name);
    std::vector<double> values(H5Sget_simple_extent_npoints(keep(H5Dget_space(data))));
    if (!values.empty()) H5Dread(data, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
    return values;
  }

  std::vector<std::string> labels(const std::string& name) {
    const hid_t data = dataset(name);
    std::vector<char*> texts(H5Sget_simple_extent_npoints(keep(H5Dget_space(data))));
    H5Dread(data, keep(H5Dget_type(data)), H5S_ALL, H5S_ALL, H5P_DEFAULT, texts.data());
    std::vector<std::string> copies(texts.begin(), texts.end());
    for (char* text : texts) H5free_memory(text);
    return copies;
  }

  std::string text(const char* object, const char* name) {
    const hid_t attribute = keep(H5Aopen_by_name(file_, object, name, H5P_DEFAULT, H5P_DEFAULT));
    char* value = nullptr;
    H5Aread(attribute, keep(H5Aget_type(attribute)), &value);
    std::string copy = value;
    H5free_memory(value);
    return copy;
  }

  int format_version() const {
    int version = 0;
    H5LTget_attribute_int(file_, "/", "format_version", &version);
    return version;
  }

  bool has_axis(const std::string& name, unsigned position, const std::string& axis) {
    return H5DSis_attached(dataset(name), dataset(axis), position) > 0;
  }

 private:
  hid_t keep(hid_t id) {
    if (id < 0) throw std::runtime_error("the file lacks something");
    return open_.emplace_back(id);
  }
  hid_t dataset(const std::string& name) { return keep(H5Dopen2(file_, name.c_str(), H5P_DEFAULT)); }

  std::vector<hid_t> open_;
  hid_t file_;
};

/// Makes writes past `bytes` fail in this process, as on a full disk.
class SizeLimit {
 public:
  explicit SizeLimit(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  SizeLimit(const SizeLimit&) = delete;
  SizeLimit& operator=(const SizeLimit&) = delete;
  ~SizeLimit() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  void (*handler_)(int);
  rlimit before_{};
};

class Results : public ::testing::Test {
 protected:
  void TearDown() override { MPI_Barrier(MPI_COMM_WORLD); }

  ResultsFile create() { return {file, layout, MPI_COMM_WORLD, ranks}; }

  void append(ResultsFile& results, int year) {
    std::vector<std::vector<double>> slabs;
    for (const Variable& variable : layout.variables) slabs.push_back(in_memory_order(variable, year, ranks));
    results.append_year({slabs.begin(), slabs.end()}, std::array{year + 0.5, 7.0 + ranks.rank()});
  }

  void write_all() {
    ResultsFile results = create();
    for (const int year : layout.years) append(results, year);
    results.finish();
  }

  void expect_years(const fs::path& written, const std::vector<int>& years) {
    Reader reader(written);
    EXPECT_EQ(reader.numbers("year"), std::vector<double>(years.begin(), years.end()));
    for (const Variable& variable : layout.variables) {
      EXPECT_EQ(reader.numbers(variable.name), in_file_order(variable, years)) << variable.name;
    }
    EXPECT_EQ(reader.numbers("solver/seconds"), std::vector<double>(years.size(), 7.0));
  }

  std::vector<std::string> listing() const {
    MPI_Barrier(MPI_COMM_WORLD);
    std::vector<std::string> names;
    for (const auto& entry : fs::directory_iterator(folder)) names.push_back(entry.path().filename());
    MPI_Barrier(MPI_COMM_WORLD);
    return names;
  }

  testing::World ranks;
  testing::TempDir own_folder;
  fs::path folder = ranks.gather(own_folder.path()).front();
  fs::path file = folder / "baseline.h5";
  ResultsLayout layout = sample_layout();
};

TEST_F(Results, EveryCellStandsInItsPlace) {
  write_all();
  expect_years(file, layout.years);
  EXPECT_THAT(Reader(file).numbers("solver/residual"), ElementsAre(2017.5, 2018.5, 2019.5));
  EXPECT_THAT(listing(), ElementsAre("baseline.h5"));
}

TEST_F(Results, RanksWithoutARegionTakePart) {
  for (const int regions : {1, 2}) {
    layout = sample_layout(regions);
    write_all();
    expect_years(file, layout.years);
  }
}

TEST_F(Results, SmallAndLargeArraysAreWrittenAtTheirOwnPace) {
  layout = sample_layout(80);
  layout.years = {1, 2, 3, 4, 5};
  write_all();
  expect_years(file, layout.years);
  ResultsFile results = create();
  for (const int year : {1, 2, 3, 4}) append(results, year);
  expect_years(results.keep_partial(), {1, 2, 3, 4});
}

TEST_F(Results, AxesAndAttributesDescribeTheArrays) {
  write_all();
  Reader reader(file);
  EXPECT_THAT(reader.labels("commodity"), ElementsAre("Riz", "Blé", "Coton", "Mil"));
  EXPECT_TRUE(reader.has_axis("trade", 0, "year"));
  EXPECT_TRUE(reader.has_axis("trade", 2, "source"));
  EXPECT_TRUE(reader.has_axis("trade", 3, "destination"));
  EXPECT_TRUE(reader.has_axis("solver/residual", 0, "solver/year"));
  EXPECT_EQ(reader.text("trade", "symbol"), "S_trade");
  EXPECT_EQ(reader.text("trade", "long_name"), "About trade");
  EXPECT_EQ(reader.text("trade", "units"), "million €");
  EXPECT_EQ(reader.text("/", "study"), layout.attributes[1].second);
  EXPECT_EQ(reader.format_version(), 1);
}

TEST_F(Results, PathsMayBeLongAndOdd) {
  file = folder / std::string(200, 'a') / std::string(200, 'b') / "12:30 100%s é" / "tariffs v1.2.h5";
  write_all();
  expect_years(file, layout.years);
}

TEST_F(Results, AnAbandonedFileLeavesTheEarlierOneAlone) {
  write_all();
  {
    ResultsFile results = create();
    append(results, 1999);
  }
  EXPECT_THAT(listing(), ElementsAre("baseline.h5"));
  expect_years(file, layout.years);
}

TEST_F(Results, OneRankCanUnwindAlone) {
  std::optional<ResultsFile> results;
  results.emplace(file, layout, MPI_COMM_WORLD, ranks);
  append(*results, 2017);
  if (ranks.rank() == ranks.size() - 1) results.reset();
  EXPECT_THAT(listing(), IsEmpty());
}

TEST_F(Results, TwoJobsDoNotShareATemporary) {
  ResultsFile first = create();
  append(first, 2017);
  write_all();
  expect_years(first.keep_partial(), {2017});
  expect_years(file, layout.years);
}

TEST_F(Results, APartialFileHasTheYearsSolvedUntilARunFinishes) {
  for (const std::vector<int>& years : {std::vector<int>{}, std::vector<int>{2017, 2018}}) {
    ResultsFile results = create();
    for (const int year : years) append(results, year);
    expect_years(results.keep_partial(), years);
    EXPECT_THAT(listing(), UnorderedElementsAre("baseline.partial.h5"));
  }
  write_all();
  EXPECT_THAT(listing(), ElementsAre("baseline.h5"));
}

TEST_F(Results, TheYearsMustBeThoseDeclared) {
  ResultsFile results = create();
  append(results, 2017);
  EXPECT_THAT([&] { results.finish(); }, ThrowsMessage<std::runtime_error>(HasSubstr("1 of its 3 years")));
  append(results, 2018);
  append(results, 2019);
  EXPECT_THAT([&] { append(results, 2020); }, ThrowsMessage<std::runtime_error>(HasSubstr("all its years")));
}

TEST_F(Results, AWrongSlabOnOneRankFailsOnAll) {
  ResultsFile results = create();
  if (ranks.rank() == ranks.size() - 1) layout.variables[3].axes = layout.variables[0].axes;
  EXPECT_THAT([&] { append(results, 2017); }, ThrowsMessage<std::runtime_error>(HasSubstr("gdp has")));
}

TEST_F(Results, AmbiguousAxesAreRefused) {
  layout.variables[0].axes[2] = layout.variables[0].axes[1];
  EXPECT_THAT([&] { create(); }, ThrowsMessage<std::runtime_error>(HasSubstr("trade has the axis source twice")));
  layout = sample_layout();
  layout.variables[0].axes[0] = numbered("commodity", 4);
  EXPECT_THAT([&] { create(); }, ThrowsMessage<std::runtime_error>(HasSubstr("commodity has other labels")));
  EXPECT_THAT(listing(), IsEmpty());
}

TEST_F(Results, AFolderThatCannotBeMadeFailsOnAllRanks) {
  testing::write_file(own_folder / "out", "a file, not a folder");
  file = folder / "out" / "baseline.h5";
  EXPECT_THAT([&] { create(); },
              ThrowsMessage<std::runtime_error>(AllOf(HasSubstr(file.string()), HasSubstr("Not a directory"))));
}

TEST_F(Results, TooLittleSpaceShowsBeforeTheFirstYear) {
  const SizeLimit limit(100'000);
  EXPECT_THAT([&] { create(); }, ThrowsMessage<std::runtime_error>(HasSubstr("reserving")));
  EXPECT_THAT(listing(), IsEmpty());
}

TEST_F(Results, AFailedWriteOnOneRankFailsOnAll) {
  {
    ResultsFile results = create();
    append(results, 2017);
    append(results, 2018);
    std::optional<SizeLimit> limit;
    if (ranks.rank() == ranks.size() - 1) limit.emplace(4096);
    EXPECT_THAT([&] { append(results, 2019); },
                ThrowsMessage<std::runtime_error>(AllOf(HasSubstr(file.string()), HasSubstr("writing trade"))));
  }
  EXPECT_THAT(listing(), IsEmpty());
}

}  // namespace
}  // namespace ecumene

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  testing::InitGoogleMock(&argc, argv);
  const int status = RUN_ALL_TESTS();
  MPI_Finalize();
  return status;
}
