#include "tools/why/wording.h"

#include <inttypes.h>

#include "api/enums.h"
#include "tools/why/explanation.h"

/* "all 1,204 triangles were". A later stage, or a restart index, makes the arguments' count another. */
static void add_primitives(Text *text, const Specimen *specimen)
{
    static const char *const nouns[] = {
        [PRIMITIVE_POINT] = "point", [PRIMITIVE_LINE] = "line", [PRIMITIVE_TRIANGLE] = "triangle"};
    const Primitives *primitives = &specimen->batch->primitives;
    const Context *context = specimen->context;
    if (specimen->curiosity == CURIOUS_OF_ONE_PIXEL)
        text_add(text, "its primitives there were");
    else if (primitives->kind > PRIMITIVE_TRIANGLE || program_of_stage(&context->programs, STAGE_GEOMETRY))
        text_add(text, "all its primitives were");
    else if (primitives->is_uncounted || context->arrays.primitive_restart ||
             context->arrays.fixed_index_restart)
        text_printf(text, "all its %ss were", nouns[primitives->kind]);
    else if (primitives->count == 1)
        text_printf(text, "its %s was", nouns[primitives->kind]);
    else
        text_printf(text, "all %s were", counted(primitives->count, nouns[primitives->kind]).text);
}

static void add_emptiness(Text *text, const Specimen *specimen)
{
    const Primitives *primitives = &specimen->batch->primitives;
    if (primitives->kind == PRIMITIVE_PIXELS)
        text_add(text, "its image has no pixel to draw");
    else if (call_argument(specimen->batch->first, ARG_instancecount, 1) <= 0)
        text_add(text, "it has no instance");
    else if (primitives->count || primitives->is_uncounted)
        text_add(text, "no primitive comes out of its vertices");
    else if (primitives->vertices)
        text_printf(text, "%" PRIu64 " %s no whole primitive", primitives->vertices,
                    primitives->vertices == 1 ? "vertex makes" : "vertices make");
    else
        text_add(text, "it has no vertex");
}

static void add_fault(Text *text, const Dossier *dossier, Fault fault)
{
    const Evidence *evidence = dossier->evidence;
    FaultInfo info = fault_info(fault);
    if (fault == FAULT_NO_PRIMITIVE) {
        add_emptiness(text, dossier->specimen);
        return;
    }
    if (info.of_primitives) {
        add_primitives(text, dossier->specimen);
        text_add(text, " ");
    }
    text_add(text, info.phrase);
    if (fault == FAULT_ERROR)
        text_printf(text, " with %s", enum_text(evidence->error).text);
    else if (fault == FAULT_OUTSIDE && evidence->geometry.where)
        text_printf(text, ", %s", evidence->geometry.where);
    else if (fault == FAULT_SAME_COLOR && evidence->is_flat)
        text_printf(text, ", %s", color_words(evidence->color).text);
}

static void note_cure(const Dossier *dossier)
{
    const Evidence *evidence = dossier->evidence;
    Text cure = {0};
    for (Faults rest = evidence->faults & ~FAULT_BIT(FAULT_SAME_COLOR); rest;) {
        const char *without = fault_info(take_fault(&rest)).without;
        text_printf(&cure, "%s%s", cure.length ? " and " : "", without ? without : "without that");
    }
    if (evidence->pixels_without && dossier->specimen->curiosity != CURIOUS_OF_ONE_PIXEL)
        explanation_note(dossier->said, "%s%sit covers %s", text_string(&cure), cure.length ? " " : "",
                         counted(evidence->pixels_without, "pixel").text);
    text_free(&cure);
}

static void word_faults(const Dossier *dossier)
{
    Explanation *said = dossier->said;
    Faults rest = dossier->evidence->faults;
    Fault first = take_fault(&rest);
    said->cause = fault_info(first).cause;
    text_add(&said->message, said->cause >= CAUSE_BLEND ? "changed nothing: " : "drew nothing: ");
    add_fault(&said->message, dossier, first);
    if (!said->fix.length || (said->cause != CAUSE_REFUSED && said->cause != CAUSE_SAME_COLOR))
        explanation_advise(said, fault_info(first).fix);
    if (first == FAULT_ERROR || first == FAULT_NO_PRIMITIVE)
        explanation_blame(said, said->n);
    blame_fault(dossier, first);
    while (rest) {
        Fault fault = take_fault(&rest);
        Cause cause = fault_info(fault).cause;
        said->also |= (unsigned)(cause != said->cause) << cause;
        text_add(&said->notes, "also, ");
        add_fault(&said->notes, dossier, fault);
        explanation_note(said, " [%s]", cause_name(cause));
        blame_fault(dossier, fault);
    }
    note_cure(dossier);
}

static void word_harm(const Dossier *dossier)
{
    Faults harms = dossier->evidence->harms;
    Fault fault = take_fault(&harms);
    explanation_note(dossier->said,
                     fault == FAULT_CULLING ? "it shows its inside: culled faces lie in front of %s of it"
                                            : "the depth test takes %s from it",
                     counted(dossier->evidence->harmed_pixels, "pixel").text);
    blame_fault(dossier, fault);
}

void word_evidence(const Dossier *dossier)
{
    const Evidence *evidence = dossier->evidence;
    Explanation *said = dossier->said;
    Text findings = said->notes;
    said->notes = (Text){0};
    said->pixels = evidence->pixels;
    if (evidence->obstacle) {
        said->cause = CAUSE_UNKNOWN;
        text_printf(&said->message, "could not be judged: %s", evidence->obstacle);
    } else if (evidence->faults) {
        word_faults(dossier);
    } else {
        if (evidence->is_flat && dossier->specimen->curiosity == CURIOUS_OF_FAULTS)
            explanation_note(said, "its pixels all come out %s", color_words(evidence->color).text);
        if (evidence->harms)
            word_harm(dossier);
    }
    text_add(&said->notes, text_string(&findings));
    text_free(&findings);
}

void word_finding(Explanation *said, const Finding *finding)
{
    for (size_t i = 0; i < said->finding_count; i++)
        if (said->findings[i] == finding->rule)
            return;
    if (said->finding_count == MAX_CITED)
        return;
    const Rule *rule = &rules[finding->rule];
    said->findings[said->finding_count++] = finding->rule;
    explanation_note(said, "%s: %s [%s]", severity_names[rule->severity], finding->message, rule->id);
    if (!said->fix.length)
        explanation_advise(said, finding->fix);
}

static void note_operation(Explanation *said, const char *lead, const Operation *other, const char *tail)
{
    text_add(&said->notes, lead);
    describe_subject(&said->notes, &other->said);
    explanation_note(said, "%s", tail);
}

static void word_overwritten(const Flow *flow, Operation *operation)
{
    Explanation *said = &operation->said;
    bool is_cleared = false;
    said->cause = CAUSE_OVERWRITTEN;
    text_printf(&said->message, "drew %s, and later calls of the frame left nothing of that",
                counted(said->pixels, "pixel").text);
    for (size_t i = 0; i < operation->coverer_count; i++) {
        const Operation *coverer = &flow->operations[operation->coverers[i]];
        note_operation(said, i ? "and by " : "it is covered by ", coverer, "");
        explanation_blame(said, coverer->said.n);
        is_cleared |= coverer->kind == OPERATION_CLEAR;
    }
    explanation_advise(said, is_cleared
                                 ? "clear before the draws of a frame, not after them"
                                 : "unless it is meant to be hidden, draw it later, or use the depth test");
}

static void word_not_shown(const Flow *flow, Operation *operation)
{
    Explanation *said = &operation->said;
    const char *image = text_string(&flow->images[operation->image].name);
    said->cause = flow->has_aliases ? CAUSE_UNKNOWN : CAUSE_NOT_SHOWN;
    text_printf(&said->message, "drew %s into %s, %s", counted(said->pixels, "pixel").text, image,
                flow->has_aliases ? "which a view, an EGL image or a bindless handle may take to the window"
                                  : "which nothing in the frame takes to the window");
    if (flow->has_aliases)
        return;
    if (operation->reader == NOWHERE) {
        if (operation->bound_at)
            explanation_note(said, "its framebuffer was bound at call %" PRIu64, operation->bound_at);
        explanation_blame(said, operation->bound_at);
        explanation_advise(
            said, "bind framebuffer 0 to draw into the window, or sample or blit the image before the swap");
        return;
    }
    const Operation *reader = &flow->operations[operation->reader];
    Text tail = {0};
    if (reader->said.cause < CAUSE_OVERWRITTEN)
        text_printf(&tail, ", which %s [%s]", text_string(&reader->said.message),
                    cause_name(reader->said.cause));
    else if (reader->image != NOWHERE)
        text_printf(&tail, ", whose pixels in %s do not show",
                    text_string(&flow->images[reader->image].name));
    note_operation(said, "it is read by ", reader, text_string(&tail));
    explanation_blame(said, reader->said.n);
    explanation_advise(said, "find out what becomes of the call that reads it");
    text_free(&tail);
}

static void word_visible(const Flow *flow, Operation *operation)
{
    Explanation *said = &operation->said;
    text_printf(&said->message, "shows: it drew %s into %s", counted(said->pixels, "pixel").text,
                text_string(&flow->images[operation->image].name));
    if (operation->reader != NOWHERE)
        note_operation(said, "it is taken towards the window by ", &flow->operations[operation->reader], "");
    else if (operation->lasting < said->pixels)
        explanation_note(said, "later calls cover %s",
                         counted(said->pixels - operation->lasting, "pixel").text);
}

void word_fate(const Flow *flow, Operation *operation)
{
    Explanation *said = &operation->said;
    if (operation->is_shown) {
        word_visible(flow, operation);
    } else if (operation->changes_only_alpha) {
        said->cause = CAUSE_SAME_COLOR;
        text_printf(&said->message, "changed only alpha: %s", fault_info(FAULT_SAME_COLOR).phrase);
    } else if (!operation->lasting &&
               (operation->reader == NOWHERE || flow->images[operation->image].is_shown)) {
        word_overwritten(flow, operation);
    } else {
        word_not_shown(flow, operation);
    }
}
