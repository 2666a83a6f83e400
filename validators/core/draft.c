/* Gathers the findings of one call, so that a mistake under several targets is one finding. */
#include "api/describe.h"
#include "validators/core/core.h"
#include "validators/porting/advice.h"

static DraftEntry *find_entry(Draft *draft, RuleId rule)
{
    for (size_t i = 0; i < draft->count; i++)
        if (draft->entries[i].finding.rule == rule)
            return &draft->entries[i];
    return NULL;
}

/* Once one error is deferred, the rest may follow from it. Each is reported in just one of the two checks. */
static bool is_due(Check *check, RuleId rule)
{
    Draft *draft = check->draft;
    bool is_error = rules[rule].severity == SEVERITY_ERROR;
    if (is_error && check->call && check->context && (draft->deferred || extension_may_allow(check, rule))) {
        draft->deferred |= rules[rule].codes;
        return rules[rule].codes & draft->refusal;
    }
    draft->fails |= is_error;
    return !draft->refusal;
}

static bool remembers_error(const Draft *draft, RuleId rule)
{
    for (size_t i = 0; i < draft->error_count; i++)
        if (draft->errors[i] == rule)
            return true;
    return false;
}

/* A deferred error counts when the driver is known to have refused the call, as it is in a trace. */
static void remember_error(const Check *check, RuleId rule)
{
    Draft *draft = check->draft;
    bool is_wanted = draft->is_trial || (check->target && check->target->live);
    bool is_certain = !draft->deferred || check->call->error;
    if (is_wanted && is_certain && draft->error_count < MAX_DRAFT_ENTRIES && !remembers_error(draft, rule))
        draft->errors[draft->error_count++] = rule;
}

bool is_on(const Check *check, RuleId rule)
{
    return rule_is_on(rule, &check->draft->thread->validator->host.enabled);
}

bool violate(Check *check, RuleId rule)
{
    forget_latest(check);
    if (!is_on(check, rule))
        return false;
    Draft *draft = check->draft;
    const ValidatorHost *host = &draft->thread->validator->host;
    bool is_error = rules[rule].severity == SEVERITY_ERROR;
    draft->has_error |= is_error;
    draft->violated = true;
    bool is_reported = is_due(check, rule);
    check->awaits_driver = FOR_NO_TARGET;
    if (is_error)
        remember_error(check, rule);
    if (!is_reported || !draft->target_bit || !draft->call)
        return false;
    draft->thread->faulted |= is_error;

    DraftEntry *entry = find_entry(draft, rule);
    if (!entry && draft->count == MAX_DRAFT_ENTRIES)
        return false;
    bool is_new = !entry;
    if (is_new) {
        entry = &draft->entries[draft->count++];
        *entry = (DraftEntry){.finding.rule = rule};
    }
    entry->finding.targets |= draft->target_bit;
    entry->finding.codes |= entry->latest_codes;
    entry->latest_codes = rules[rule].codes;
    draft->latest = entry;
    draft->wording = is_new ? host->admit(host->user, draft->call, rule)
                            : entry->worded_for && entry->worded_for == check->target;
    if (draft->wording)
        entry->worded_for = check->target ? check->target : &draft->thread->validator->targets.targets[0];
    return draft->wording;
}

static void note_origin(Check *check, DraftEntry *entry)
{
    text_printf(&entry->message, "%s in display list %u: ", functions[check->call->function].name,
                check->draft->list->name);
    text_add(&entry->notes, "compiled at call ");
    text_printf(&entry->notes, "%llu: ", (unsigned long long)check->call->n);
    describe_call(&entry->notes, check->call);
    text_add(&entry->notes, "\n");
}

bool word(Check *check, const char *format, ...)
{
    DraftEntry *entry = check->draft->latest;
    /* A call that breaks one rule twice, by its width and by its height, say, has one finding. */
    bool is_further = entry->message.length > 0;
    Text *text = is_further ? &entry->notes : &entry->message;
    if (is_further)
        text_add(text, "also: ");
    else if (check->draft->list)
        note_origin(check, entry);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
    text_add(text, is_further ? "\n" : "");
    return true;
}

void note(Check *check, const char *format, ...)
{
    if (!check->draft->wording)
        return;
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&check->draft->latest->notes, format, arguments);
    va_end(arguments);
    text_add(&check->draft->latest->notes, "\n");
}

void advise(Check *check, const char *format, ...)
{
    if (!check->draft->wording || check->draft->latest->fix.length)
        return;
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&check->draft->latest->fix, format, arguments);
    va_end(arguments);
}

void mention(Check *check, const void *object)
{
    const Object *named = object;
    if (!check->draft->wording || !named)
        return;
    DraftEntry *entry = check->draft->latest;
    Finding *finding = &entry->finding;
    for (size_t i = 0; i < finding->mention_count; i++)
        if (finding->mentions[i].kind == named->kind && finding->mentions[i].name == named->name)
            return;
    if (finding->mention_count == MAX_MENTIONS)
        return;
    finding->mentions[finding->mention_count++] = (Mention){named->kind, named->name};
    text_printf(&entry->objects, "%s%s", entry->objects.length ? ", " : "", object_text(named).text);
}

void name_codes(Check *check, Codes codes)
{
    if (check->draft->latest)
        check->draft->latest->latest_codes = codes;
}

void forget_latest(Check *check)
{
    check->draft->latest = NULL;
    check->draft->wording = false;
}

bool has_error(const Check *check)
{
    return check->draft->has_error;
}

void doubt(Check *check)
{
    check->draft->doubted = true;
}

/* Of several targets, names those under which the rule is broken and that the message does not name yet. */
static void name_targets(const TargetList *list, DraftEntry *entry)
{
    uint32_t targets = entry->finding.targets;
    bool under_all = targets == (UINT32_C(1) << list->count) - 1;
    bool names_one = strstr(text_string(&entry->message), entry->worded_for->name) != NULL;
    RuleId rule = entry->finding.rule;
    bool depends_on_none = rule == RULE_DRIVER_ERROR || (under_all && rules[rule].severity != SEVERITY_ERROR);
    if (list->count == 1 || (depends_on_none && !names_one))
        return;
    for (size_t i = 0; names_one && i < list->count; i++)
        if (entry->worded_for->live ? list->targets[i].live : &list->targets[i] == entry->worded_for)
            targets &= ~(UINT32_C(1) << i);
    if (targets) {
        text_add(&entry->message, names_one ? "; likewise under " : ", under ");
        target_list_describe(list, targets, &entry->message);
    }
}

/* For a finding with no fix of its own. When it names an enum that the target lacks, the rule's advice is for
 * a slip of the pen, and a porter wants to know what the target has instead. */
static const char *usual_fix(const Draft *draft, const DraftEntry *entry)
{
    const Call *call = draft->check ? draft->check->call : NULL;
    const char *fix = NULL;
    for (int i = 0; call && !fix && i < functions[call->function].parameter_count; i++) {
        GLenum value = (GLenum)call->args[i].u;
        if (argument_is_enum(call, i) && entry->finding.codes & INVALID_ENUM &&
            !target_has_enum(entry->worded_for, value) &&
            strstr(text_string(&entry->message), enum_text(value).text))
            fix = enum_advice(entry->worded_for, call->function, value);
    }
    return fix ? fix : rules[entry->finding.rule].advice;
}

static void deliver(const Draft *draft, DraftEntry *entry)
{
    const Validator *validator = draft->thread->validator;
    name_targets(&validator->targets, entry);
    Finding *finding = &entry->finding;
    finding->codes |= entry->latest_codes;
    finding->call = draft->call;
    finding->frame = validator->frame;
    finding->message = text_string(&entry->message);
    finding->objects = text_string(&entry->objects);
    finding->notes = text_string(&entry->notes);
    finding->fix = entry->fix.length ? entry->fix.bytes : usual_fix(draft, entry);
    objects_keep(draft->thread->context);
    (validator->host.report)(validator->host.user, finding); /* in brackets, as `report` is also a macro */
    objects_let_go(draft->thread->context);
    text_free(&entry->message);
    text_free(&entry->objects);
    text_free(&entry->notes);
    text_free(&entry->fix);
}

/* One bad value can break another rule on a target that does not even define it. A function that a target
 * lacks stays missing when the call is mended. */
static bool is_live_too(const Draft *draft, const DraftEntry *entry)
{
    RuleId rule = entry->finding.rule;
    for (size_t i = 0; i < draft->error_count; i++)
        if (draft->errors[i] == rule ||
            (rule == RULE_ENUM_MISSING && rules[draft->errors[i]].codes & INVALID_ENUM))
            return true;
    Codes unexplained =
        draft->call->error_predicted || draft->list ? NO_CODE : code_of_error(draft->call->error);
    return rule != RULE_FUNCTION_MISSING && (entry->finding.codes | entry->latest_codes) & unexplained;
}

static bool was_broken(const Draft *draft, size_t position, RuleId rule)
{
    for (const DraftEntry *entry = draft->entries; entry < draft->entries + draft->count; entry++)
        if (entry->finding.rule == rule && entry->finding.targets >> position & 1)
            return true;
    return remembers_error(draft, rule);
}

bool breach_is_cured_by(const Breach *breach, size_t position, const Target *trial)
{
    const Draft *first = breach->draft;
    if (!first->check || !target_has_function(trial, first->check->call->function))
        return false;
    Draft draft;
    Check check = draft_start(&draft, first->thread, first->check->call);
    check.target = trial;
    check.in_list = first->check->in_list;
    draft.list = first->list;
    draft.is_trial = true;
    /* Each trial of a shader is a compile, so only the rule that names an extension is worth one. */
    if (first->way != WAY_OF_BUILD)
        check_under_target(&check, first->way, false);
    else if (breach->rule != RULE_SHADER_EXTENSION || !build_check_again(first, &check))
        return false;
    for (size_t i = 0; i < draft.error_count; i++)
        if (draft.errors[i] == breach->rule || !was_broken(first, position, draft.errors[i]))
            return false;
    return true;
}

void draft_finish(Draft *draft)
{
    const ValidatorHost *host = &draft->thread->validator->host;
    for (DraftEntry *entry = draft->entries; entry < draft->entries + draft->count; entry++) {
        const Finding *finding = &entry->finding;
        if (host->tally)
            host->tally(host->user, &(Breach){draft->call, finding->rule, finding->targets,
                                              is_live_too(draft, entry), draft});
        if (entry->worded_for)
            deliver(draft, entry);
    }
    draft->count = 0;
}
