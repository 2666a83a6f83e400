# Only the demonstration and the tests need GL's libraries, so a plain build leaves this out. It is not optimised,
# so that each finding has the function in which its mistake is written.
add_executable(glvet-demo demo.c window.c)
target_compile_options(glvet-demo PRIVATE -g -O0)
target_link_libraries(glvet-demo PRIVATE EGL GL)
set_target_properties(glvet-demo PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT BUILD_TESTING)
    set_target_properties(glvet-demo PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# The tutorial builds this by hand. Here it gets the compiler's warnings and the linter.
if(BUILD_TESTING)
    add_library(tutorial_program OBJECT board.c)
endif()
