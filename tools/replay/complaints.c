#include "tools/replay/state.h"

static __attribute__((format(printf, 4, 0))) void tell(Player *player, PlayProblem problem, const char *lead,
                                                       const char *format, va_list arguments)
{
    player->failed |= problem == PLAY_FAILURE;
    uint64_t function = player->call ? player->call->function : FUNCTION_COUNT;
    if (!player->options.complain || !number_map_add(&player->complaints, (uintptr_t)format ^ function << 48))
        return;
    Text message = {0};
    text_add(&message, lead);
    text_vprintf(&message, format, arguments);
    player->options.complain(player->options.listener, problem, text_string(&message));
    text_free(&message);
}

void complain(Player *player, PlayProblem problem, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    tell(player, problem, "", format, arguments);
    va_end(arguments);
}

bool refuse(Player *player, const char *format, ...)
{
    if (player->call && player->call->error)
        return false;
    player->counts.skipped_calls += player->call != NULL;
    va_list arguments;
    va_start(arguments, format);
    tell(player, PLAY_DEPARTURE, "left out: ", format, arguments);
    va_end(arguments);
    return false;
}
