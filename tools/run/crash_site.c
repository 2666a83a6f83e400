#include "tools/run/crash_site.h"

#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "findings/format.h"
#include "tools/symbols/symbols.h"

static void add_place(const UnderWay *under_way, uint64_t address, Text *text)
{
    for (size_t i = 0; i < under_way->module_count && i < UNDER_WAY_MODULES; i++) {
        const CodeRange *code = &under_way->modules[i];
        if (address < code->start || address >= code->end || code->path >= UNDER_WAY_PATH_BYTES)
            continue;
        const char *path = under_way->paths + code->path;
        char *module = copy_text(path, strnlen(path, UNDER_WAY_PATH_BYTES - code->path));
        SiteFact site = {.module = module, .offset = address - code->bias};
        Symbols *symbols = symbols_create();
        symbols_resolve(symbols, &site);
        text_add(text, " at ");
        format_site(text, &site);
        symbols_destroy(symbols);
        free(module);
        return;
    }
}

static void add_cause(int signal, Text *text)
{
    if (!signal)
        text_add(text, "the program ended");
    else if (sigabbrev_np(signal))
        text_printf(text, "SIG%s ended the program", sigabbrev_np(signal));
    else
        text_printf(text, "signal %d ended the program", signal);
}

void crash_site_describe(const UnderWay *under_way, int signal, Text *text)
{
    bool is_first = true;
    for (size_t i = 0; i < UNDER_WAY_THREADS; i++) {
        uint64_t call = under_way->threads[i].call;
        if (under_way_function(call) >= FUNCTION_COUNT)
            continue;
        if (is_first)
            add_cause(signal, text);
        text_printf(text, "%s inside %s", is_first ? "" : ", and on another thread",
                    functions[under_way_function(call)].name);
        add_place(under_way, under_way_caller(call), text);
        is_first = false;
    }
}
