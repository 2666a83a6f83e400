#include "tools/why/explanation.h"

#include <inttypes.h>
#include <stdio.h>

void explanation_begin(Explanation *explanation, const Origins *origins, Author by)
{
    explanation->n = by.n;
    explanation->function = by.function;
    const SiteFact *site = origins_find(origins, by.site).site;
    if (site)
        format_site(&explanation->place, site);
}

void explanation_free(Explanation *explanation)
{
    text_free(&explanation->place);
    text_free(&explanation->message);
    text_free(&explanation->notes);
    text_free(&explanation->fix);
}

static Text copy_of(const Text *text)
{
    Text copy = {0};
    text_add(&copy, text_string(text));
    return copy;
}

Explanation explanation_copy(const Explanation *explanation)
{
    Explanation copy = *explanation;
    copy.place = copy_of(&explanation->place);
    copy.message = copy_of(&explanation->message);
    copy.notes = copy_of(&explanation->notes);
    copy.fix = copy_of(&explanation->fix);
    return copy;
}

void explanation_note(Explanation *explanation, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&explanation->notes, format, arguments);
    va_end(arguments);
    text_add(&explanation->notes, "\n");
}

bool explanation_blames(const Explanation *explanation, uint64_t n)
{
    for (size_t i = 0; i < explanation->call_count; i++)
        if (explanation->calls[i] == n)
            return true;
    return false;
}

void explanation_blame(Explanation *explanation, uint64_t n)
{
    if (n && explanation->call_count < MAX_BLAMED && !explanation_blames(explanation, n))
        explanation->calls[explanation->call_count++] = n;
}

void explanation_advise(Explanation *explanation, const char *fix)
{
    text_clear(&explanation->fix);
    text_add(&explanation->fix, fix);
}

void describe_subject(Text *text, const Explanation *explanation)
{
    text_printf(text, "call %" PRIu64 ", %s%s%s", explanation->n, functions[explanation->function].name,
                explanation->place.length ? " at " : "", text_string(&explanation->place));
}

Words counted(uint64_t count, const char *noun)
{
    Words words;
    Text number = {0};
    text_add_count(&number, count);
    snprintf(words.text, sizeof words.text, "%s %s%s", number.bytes, noun, count == 1 ? "" : "s");
    text_free(&number);
    return words;
}

Words color_words(const double color[3])
{
    Words words = {"black"};
    if (color[0] != 0 || color[1] != 0 || color[2] != 0)
        snprintf(words.text, sizeof words.text, "(%.3g, %.3g, %.3g)", color[0], color[1], color[2]);
    return words;
}
