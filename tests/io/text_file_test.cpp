#include "ecumene/io/text_file.hpp"

#include <gmock/gmock.h>

#include "ecumene/core/error.hpp"
#include "ecumene/io/checksum.hpp"
#include "support/files.hpp"

namespace ecumene {
namespace {

using namespace std::string_literals;
using ::testing::HasSubstr;
using testing::input_error;

TEST(TextFile, EveryEncodingGivesTheSameText) {
  for (const auto& bytes :
       {"Sé\n"s, "\xEF\xBB\xBFSé\r\n"s, "S\xE9\r"s, "Sé\r\r\n\x1A"s, "\xFF\xFES\0\xE9\0\r\0\n\0"s,
        "\xFE\xFF\0S\0\xE9\0\n"s, "S\0\xE9\0\n\0"s, "\0S\0\xE9\0\n"s, "\xFF\xFE\0\0S\0\0\0\xE9\0\0\0\n\0\0\0"s}) {
    EXPECT_EQ(decode_text(bytes, "f"), "Sé\n");
  }
  EXPECT_EQ(decode_text("d\x92Ivoire \x80", "f"), "d’Ivoire €");
}

TEST(TextFile, RefusesWhatIsNotText) {
  const auto error = [](const std::string& bytes) { return input_error([&] { decode_text(bytes, "f"); }); };
  EXPECT_THAT(error("\xEF\xBB\xBFx\ny\xE9z"), HasSubstr("f, line 2: the text is not valid UTF-8"));
  EXPECT_THAT(error("\xFF\xFES\0x"s), HasSubstr("not valid UTF-16LE"));
  EXPECT_THAT(error("region,value\nUSA,1\0\0\0\0"s), HasSubstr("line 2: a zero byte"));
  EXPECT_THAT(error("S\xE9gou\rSégou"), HasSubstr("line 2: this line is UTF-8 but other parts"));
  EXPECT_THAT(error("\xCC\xE0\xEB\xE8"), HasSubstr("a code page other than Windows-1252"));
  EXPECT_THAT(error("\xD0\xCF\x11\xE0"), HasSubstr("Office file"));
}

TEST(TextFile, SaysWhyAFileCannotBeRead) {
  const testing::TempDir dir;
  EXPECT_THAT(input_error([&] { read_text(dir / "none"); }), HasSubstr("none: the file does not exist"));
  EXPECT_THAT(input_error([&] { read_text(dir.path()); }), HasSubstr("a folder"));
}

// The digests are the examples of FIPS 180.
TEST(Checksum, MatchesTheStandard) {
  const testing::TempDir dir;
  EXPECT_EQ(file_checksum(testing::write_file(dir / "short", "abc")),
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  EXPECT_EQ(file_checksum(testing::write_file(dir / "long", std::string(1000000, 'a'))),
            "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0");
  EXPECT_THROW(file_checksum(dir / "none"), InputError);
}

}  // namespace
}  // namespace ecumene
