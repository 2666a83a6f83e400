glvet_library(glvet_validators .)
target_link_libraries(glvet_validators PUBLIC glvet_api)
