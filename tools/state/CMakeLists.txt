glvet_generate(settings.py settings_table.c READS ${CMAKE_CURRENT_LIST_DIR}/settings.txt)
target_sources(glvet_tools PRIVATE ${settings_sources})
add_dependencies(glvet_tools generate_settings)
