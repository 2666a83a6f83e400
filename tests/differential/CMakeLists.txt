add_library(sweep_window MODULE sweep_window.c)
target_link_libraries(sweep_window PRIVATE headless)
set_target_properties(sweep_window PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/programs)
glvet_python_tests()
