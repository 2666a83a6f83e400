#include "tools/commands.h"

#include "api/types.h"

const Command *const commands[] = {
    &run_command,     &check_command,  &replay_command,  &why_command,     &state_command,  &repro_command,
    &trim_command,    &report_command, &dump_command,    &stats_command,   &diff_command,   &rules_command,
    &explain_command, &writer_command, &symbols_command, &shaders_command, &manual_command,
};

const size_t command_count = COUNT_OF(commands);
