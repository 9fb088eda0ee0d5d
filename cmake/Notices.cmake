# Writes OUTPUT from the licence texts that this system has of all that is linked in or embedded.
# With COMPLETE, one that is missing is an error. With EMSCRIPTEN, its folder, they are the site's.
set(parts
  # title | its Debian package | its folder under /usr/share/licenses
  "ANTLR 4 C++ runtime|libantlr4-runtime-dev|antlr4*"
  "Boost.Program_options|libboost-program-options[0-9]*-dev|boost*"
  "CaDiCaL|libcadical-dev|cadical*"
  "CodeMirror|libjs-codemirror|*codemirror*"
  "fmt|libfmt-dev|fmt*"
  "JSON for Modern C++ (nlohmann)|nlohmann-json3-dev|*json"
  "libevent|libevent-dev|libevent*"
  "libuuid|uuid-dev|libuuid*"
  "marked|libjs-marked|*marked*"
  "utf8proc|libutf8proc-dev|*utf8proc*"
  "GNU C Library (glibc)|libc6-dev|glibc*"
  "GCC's libstdc++ and libgcc|libstdc++-*-dev|libgcc*")

if(EMSCRIPTEN)
  list(FILTER parts EXCLUDE REGEX "^(Boost|libevent|libuuid|GNU|GCC)")
  list(APPEND parts "UTF8-CPP|libutfcpp-dev|utf8cpp*")
  set(runtimes "Emscripten|LICENSE" "musl|system/lib/libc/musl/COPYRIGHT"
               "LLVM's libc++, libc++abi, libunwind and compiler-rt|system/lib/libcxx/LICENSE.TXT")
endif()

function(add_section title text)
  string(REPEAT "=" 80 rule)
  file(APPEND ${OUTPUT} "\n${rule}\n${title}\n${rule}\n\n${text}\n")
endfunction()

file(WRITE ${OUTPUT} "sintegrity links in or embeds the works below, each under its own licence.\n")
foreach(part IN LISTS parts)
  string(REPLACE "|" ";" fields "${part}")
  list(POP_FRONT fields title package folder)
  file(GLOB paths LIST_DIRECTORIES false /usr/share/doc/${package}/copyright /usr/share/licenses/${folder}/*)
  set(text "")
  foreach(path IN LISTS paths)
    file(READ ${path} content)
    # Debian has one file of 2 MB for all of Boost, which ends with the licences.
    if(title MATCHES "^Boost" AND content MATCHES "\n\n(License: BSL-1.0\n( [^\n]*\n)+)")
      set(content "${CMAKE_MATCH_1}")
    endif()
    string(APPEND text "${content}")
  endforeach()
  if(NOT paths AND COMPLETE)
    message(FATAL_ERROR "This system has no licence text of ${title}; on Debian it is in ${package}.")
  elseif(NOT paths)
    set(text "The system that built this has no text of its licence.")
  endif()
  add_section("${title}" "${text}")
  string(REGEX MATCHALL "/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]" found "${text}")
  list(APPEND cited ${found})
endforeach()

foreach(runtime IN LISTS runtimes)
  string(REPLACE "|" ";" fields "${runtime}")
  list(POP_FRONT fields title path)
  file(READ ${EMSCRIPTEN}/${path} text)
  add_section("${title}" "${text}")
endforeach()

list(REMOVE_DUPLICATES cited)
foreach(path IN LISTS cited)
  if(EXISTS ${path})
    file(READ ${path} text)
    add_section("${path}, which is cited above" "${text}")
  endif()
endforeach()
