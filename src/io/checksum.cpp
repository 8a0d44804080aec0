#include "ecumene/io/checksum.hpp"

#include <fmt/format.h>
#include <openssl/evp.h>
#include <openssl/sha.h>

#include <array>
#include <memory>

#include "ecumene/core/error.hpp"
#include "ecumene/io/text_file.hpp"

namespace ecumene {

std::string file_checksum(const std::filesystem::path& file) {
  const auto check = [](int status) {
    if (status != 1) throw std::runtime_error("OpenSSL could not compute a SHA-256 checksum");
  };
  std::ifstream stream = open_input(file);
  const std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> context(EVP_MD_CTX_new(), EVP_MD_CTX_free);
  if (!context) throw std::bad_alloc();
  check(EVP_DigestInit_ex(context.get(), EVP_sha256(), nullptr));

  std::array<char, 1U << 16U> buffer{};
  while (stream.read(buffer.data(), buffer.size()) || stream.gcount() > 0) {
    check(EVP_DigestUpdate(context.get(), buffer.data(), static_cast<std::size_t>(stream.gcount())));
  }
  if (stream.bad()) throw InputError({file}, "the file cannot be read to its end");

  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  check(EVP_DigestFinal_ex(context.get(), digest.data(), nullptr));
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

}  // namespace ecumene
