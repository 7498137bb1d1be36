// Text as editors save it.
#pragma once

#include <string>
#include <string_view>

namespace adversary {

// Whether these first bytes of a file are UTF-16 or UTF-32, with or without a byte-order mark.
bool is_wide_text(std::string_view bytes);

// UTF-8 without a byte-order mark and with \n as the line end, from UTF-8, UTF-16, UTF-32 or
// Windows-1252 with any line ends. What cannot be decoded becomes U+FFFD.
std::string as_plain_text(std::string_view bytes);

}  // namespace adversary
