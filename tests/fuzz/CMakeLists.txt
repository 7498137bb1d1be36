# A libFuzzer program for each reader of users' files. tests/fuzz/run builds and runs them.
foreach(reader lock witness encoding script)
  add_executable(fuzz_${reader} ${reader}_fuzzer.cpp)
  target_link_libraries(fuzz_${reader} PRIVATE adversary_algorithms adversary_metasteps adversary_search
    adversary_play)
  target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
endforeach()
