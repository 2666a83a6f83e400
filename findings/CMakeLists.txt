glvet_library(glvet_findings .)
target_link_libraries(glvet_findings PUBLIC glvet_validators)
