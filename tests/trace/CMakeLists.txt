add_library(trace_events STATIC events.c)
target_link_libraries(trace_events PUBLIC glvet_trace)
glvet_unit_tests(trace_events)
glvet_python_tests()

glvet_test_program(trace_tool tool.c LIBRARIES trace_events)
glvet_test_program(trace_subject subject.c LIBRARIES headless GL pthread)

# See fuzz.sh, which makes such a build.
if(CMAKE_C_FLAGS MATCHES fuzzer-no-link)
    glvet_test_program(trace_fuzzer fuzzer.c LIBRARIES trace_events glvet_validators -fsanitize=fuzzer)
endif()
