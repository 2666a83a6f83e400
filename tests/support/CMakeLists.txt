add_library(headless STATIC headless.c)
target_link_libraries(headless PUBLIC EGL)
glvet_test_program(has_es1 has_es1.c LIBRARIES headless)
