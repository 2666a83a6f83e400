/* glvet symbols: answers the layer's questions about source lines, until it hangs up. */
#include <inttypes.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "api/text.h"
#include "findings/symbol_protocol.h"
#include "tools/common/options.h"
#include "tools/symbols/symbols.h"

/* So that an answer fits into a packet, however long the names of templates get. */
enum { LONGEST_NAME = SYMBOL_PACKET_SIZE / SYMBOL_FRAMES / 2 - 16 };

static void answer(Symbols *symbols, const char *question, Text *reply)
{
    char *rest = NULL;
    SiteFact site = {.offset = strtoull(question, &rest, 10)};
    site.module = rest + (*rest == ' ');
    SiteFact frames[SYMBOL_FRAMES];
    size_t count = symbols_resolve_inlined(symbols, &site, frames, SYMBOL_FRAMES);
    for (size_t i = 0; i < count; i++)
        text_printf(reply, "%.*s%c%.*s%c%" PRId64 "%c", LONGEST_NAME, frames[i].function, '\0', LONGEST_NAME,
                    frames[i].file, '\0', frames[i].line, '\0');
}

static int serve(int argc, char **argv)
{
    options_parse(&symbols_command, argc, argv, NULL, 0, 0);
    /* Whoever reads the game's stderr to its end must not have to wait for this process. */
    dup2(STDOUT_FILENO, STDERR_FILENO);
    Symbols *symbols = symbols_create();
    static char question[SYMBOL_PACKET_SIZE];
    Text reply = {0};
    for (ssize_t length; (length = recv(STDIN_FILENO, question, sizeof question - 1, 0)) > 0;) {
        question[length] = '\0';
        text_clear(&reply);
        answer(symbols, question, &reply);
        if (send(STDIN_FILENO, reply.bytes, reply.length, MSG_NOSIGNAL) < 0)
            break;
    }
    text_free(&reply);
    symbols_destroy(symbols);
    return EXIT_SUCCESS;
}

const Command symbols_command = {.name = "symbols", .usage = "", .run = serve};
