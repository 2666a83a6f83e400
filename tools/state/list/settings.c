/* Lists the settings of settings.txt, and the matrices. */
#include <math.h>

#include "api/describe.h"
#include "tools/state/list/lister.h"
#include "tools/state/numbers.h"

static bool are_equal(const Piece *one, const Piece *other, Form form)
{
    for (int i = 0; i < one->count; i++) {
        bool is_real = form == FORM_REAL || form == FORM_COLOR;
        double a = one->numbers[i], b = other->numbers[i];
        if (is_real ? (float)a != (float)b : a != b)
            return false;
    }
    return true;
}

static void describe_binding(StateItem *item, const Setting *setting, const Object *bound)
{
    text_printf(&item->json, "%u", bound ? bound->name : 0);
    if (bound && setting->kind == OBJECT_BUFFER)
        item_add_buffer(item, (const Buffer *)bound);
    else if (bound && !bound->name && setting->kind == OBJECT_FRAMEBUFFER)
        text_add(&item->text, "the default framebuffer");
    else
        text_add(&item->text, bound ? object_text(bound).text : "none");
    if (bound && bound->deleted_at)
        text_add(&item->text, ", deleted");
}

StateItem *list_setting(Lister *lister, const Setting *setting, const void *object, uint32_t index)
{
    const Context *context = lister->context;
    bool is_single = scope_has_every(setting->scope) && index != EVERY_INDEX;
    Piece piece = setting_value(context, setting, object, index);
    Piece usual = (is_single ? setting_value : setting_default)(context, setting, object,
                                                                is_single ? EVERY_INDEX : index);
    const Object *bound = setting->kind ? setting_bound(context, setting, index) : NULL;
    const Entry *entry = entry_find(&context_annex(context)->table, setting_mark(setting), index);
    const Call *call = entry ? entry->call : NULL;
    bool is_known = usual.count && !isnan(usual.numbers[0]);
    bool is_default = setting->kind ? !bound || !bound->name
                      : is_known    ? are_equal(&piece, &usual, setting->form)
                                    : !piece.by.n;
    is_default &= !setting->always || is_single;
    if (is_default && (!lister->with_defaults || (!is_known && !piece.by.n)))
        return NULL;

    StateItem *item = list_item(
        lister, "%s", is_single && index && setting->back ? enum_text(setting->back).text : setting->label);
    item->is_default = is_default;
    item_add_author(item, piece.by);
    if (setting->kind) {
        describe_binding(item, setting, bound);
    } else if (call) {
        describe_call(&item->text, call);
    } else {
        item_set_numbers(item, setting->form, piece.numbers, 1, piece.count);
        if (is_known && !is_single)
            describe_numbers(&item->initial, setting->form, usual.numbers, usual.count);
    }
    return item;
}

/* A setting at an index. They sort so that those of one unit or light come together. */
typedef struct Place {
    SettingScope scope; /* PER_CONTEXT for all that come under no heading */
    uint32_t index;
    const Setting *setting;
} Place;

typedef struct Places {
    Place *items;
    size_t count, capacity;
} Places;

static int compare_places(const void *first, const void *second)
{
    const Place *one = first, *other = second;
    if (one->scope != other->scope)
        return one->scope < other->scope ? -1 : 1;
    if (one->scope != PER_CONTEXT && one->index != other->index)
        return one->index < other->index ? -1 : 1;
    return (one->setting > other->setting) - (one->setting < other->setting);
}

static void add_place(Places *places, const Lister *lister, const Setting *setting, uint32_t index)
{
    if (setting->section != lister->section || setting->scope == PER_TEXTURE ||
        (setting->kind && setting->scope == PER_UNIT))
        return;
    bool is_plain = setting->scope == PER_ARRAY || (index == EVERY_INDEX && setting->scope != PER_MATERIAL);
    places->items = grow_array(places->items, &places->capacity, places->count + 1, sizeof(Place));
    places->items[places->count++] = (Place){is_plain ? PER_CONTEXT : setting->scope, index, setting};
}

static void choose_heading(Lister *lister, Place place)
{
    static const char *const nouns[] = {
        [PER_BUFFER] = "draw buffer", [PER_VIEWPORT] = "viewport",   [PER_WORD] = "word",
        [PER_LIGHT] = "light",        [PER_ATTRIBUTE] = "attribute", [PER_COORDINATES] = "unit",
        [PER_UNIT] = "unit"};
    const char *side = place.index == EVERY_INDEX ? "" : place.index ? "back " : "front ";
    if (place.scope == PER_CONTEXT)
        text_clear(&lister->of);
    else if (place.scope == PER_FACE || place.scope == PER_MATERIAL)
        list_under(lister, "%s%s", side, place.scope == PER_FACE ? "faces" : "material");
    else if (place.scope == PER_GENERATOR)
        list_under(lister, "unit %u, coordinate %c", place.index / 4, "STRQ"[place.index % 4]);
    else
        list_under(lister, "%s %u", nouns[place.scope], place.index);
}

void list_settings(Lister *lister)
{
    const Context *context = lister->context;
    Places places = {0};
    for (const Setting *setting = gl_settings; setting < gl_settings + gl_setting_count; setting++)
        if (setting->section == lister->section &&
            (setting->always ||
             ((lister->with_defaults || setting->kind) && target_has_enum(&context->live, setting->name))))
            add_place(&places, lister, setting, scope_has_every(setting->scope) ? EVERY_INDEX : 0);
    for (const Entry *entry = context_annex(context)->table.entries; entry; entry = entry->hh.next)
        if (entry->key.mark >= MARK_SETTING)
            add_place(&places, lister, &gl_settings[entry->key.mark - MARK_SETTING], entry->key.index);
    if (places.count)
        qsort(places.items, places.count, sizeof(Place), compare_places);
    for (const Place *place = places.items; place < places.items + places.count; place++) {
        if (place > places.items && compare_places(place - 1, place) == 0)
            continue;
        choose_heading(lister, *place);
        list_setting(lister, place->setting, context->arrays.bound, place->index);
    }
    free(places.items);
    text_clear(&lister->of);
}

static void list_matrix(Lister *lister, size_t stack, const char *name)
{
    const Matrix *matrix = top_matrix(lister->context, stack),
                 *identity = top_matrix(lister->context, STACK_COUNT);
    bool is_identity = true;
    for (size_t i = 0; i < COUNT_OF(matrix->elements); i++)
        is_identity &= matrix->elements[i] == identity->elements[i];
    size_t depth = context_annex(lister->context)->matrices[stack].depth;
    if (!is_identity || (lister->with_defaults && stack <= STACK_TEXTURE0 &&
                         target_has_enum(&lister->context->live, GL_MODELVIEW_MATRIX))) {
        StateItem *item = list_item(lister, "%s_MATRIX", name);
        item->is_default = is_identity;
        item_set_numbers(item, FORM_REAL, matrix->elements, 4, 4);
        text_add(&item->initial, "the identity");
        for (size_t i = 0; i < matrix->factor_count; i++)
            item_add_author(item, matrix->factors[i]);
    }
    if (depth > 1) {
        StateItem *item = list_item(lister, "%s_STACK_DEPTH", name);
        item_set_numbers(item, FORM_INTEGER, &(double){(double)depth}, 1, 1);
        text_add(&item->initial, "1");
        item_add_author(item, context_annex(lister->context)->matrices[stack].moved_by);
    }
}

void list_matrices(Lister *lister)
{
    list_matrix(lister, STACK_PROJECTION, "GL_PROJECTION");
    list_matrix(lister, STACK_MODELVIEW, "GL_MODELVIEW");
    for (size_t stack = STACK_TEXTURE0; stack < STACK_COUNT; stack++) {
        list_under(lister, "unit %zu", stack - STACK_TEXTURE0);
        list_matrix(lister, stack, "GL_TEXTURE");
    }
}
