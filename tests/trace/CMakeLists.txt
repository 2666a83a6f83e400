add_library(trace_events STATIC events.c)
target_link_libraries(trace_events PUBLIC glvet_trace)
glvet_unit_tests(trace_events)
glvet_python_tests()

glvet_test_program(trace_tool tool.c LIBRARIES trace_events)
glvet_test_program(trace_subject subject.c LIBRARIES headless GL pthread)

# The benchmark builds these for itself. Here they get the compiler's warnings and the linter.
glvet_test_program(bench_loads ../../bench/loads.c LIBRARIES headless GL)
add_library(bench_frames OBJECT ../../bench/frames.c)

add_library(trace_fuzzing OBJECT fuzzer.c)
target_link_libraries(trace_fuzzing PUBLIC trace_events glvet_validators)
glvet_test_program(trace_seeds seeds.c ../rules/test_cases.c LIBRARIES rule_cases)
target_link_options(trace_seeds PRIVATE LINKER:--wrap=offline_call,--wrap=offline_fact,--wrap=offline_destroy)

# See fuzz.sh, which makes such a build.
if(CMAKE_C_FLAGS MATCHES fuzzer-no-link)
    glvet_test_program(trace_fuzzer LIBRARIES trace_fuzzing -fsanitize=fuzzer)
endif()
