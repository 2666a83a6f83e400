set(replay ${PROJECT_SOURCE_DIR}/tools/replay)
add_library(replay_parts STATIC ${replay}/number_map.c ${replay}/pictures/picture.c
            ${replay}/translate/renaming.c)
target_link_libraries(replay_parts PUBLIC glvet_api PkgConfig::png)
glvet_unit_tests(replay_parts)

glvet_test_program(replay_scenes scenes.c scenes_data.c scenes_windows.c LIBRARIES GL X11 pthread)
glvet_test_program(replay_pinned pinned.c LIBRARIES headless GL)
glvet_python_tests()
