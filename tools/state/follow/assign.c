/* Sets and reads the settings of settings.txt. */
#include <math.h>

#include "tools/state/follow/changes.h"
#include "validators/subject.h"
#include "validators/texture/parameter_table.h"

enum { MOST_SINGLE_INDICES = 32, COORDINATES = 4 };

const Setting *setting_named(GLenum name, bool of_light)
{
    for (const Setting *setting = gl_settings; setting < gl_settings + gl_setting_count; setting++)
        if ((setting->name == name || setting->back == name) && (setting->scope == PER_LIGHT) == of_light)
            return setting;
    return NULL;
}

const void *setting_bound(const Context *context, const Setting *setting, uint32_t unit)
{
    if (setting->kind == OBJECT_TEXTURE)
        return texture_on_unit(context, unit, setting->target);
    if (setting->kind == OBJECT_SAMPLER)
        return texture_unit((TextureState *)&context->texture, unit)->sampler;
    if (setting->kind == OBJECT_PROGRAM)
        return context->programs.program;
    return object_bound(context, setting->kind, setting->target);
}

/* The validator has the defaults of the parameters that its rules depend on. */
static double texture_default(const Setting *setting, const Object *object)
{
    const Texture *texture = object && object->kind == OBJECT_TEXTURE ? (const Texture *)object : NULL;
    SettingId id = setting_find(setting->name == GL_TEXTURE_WRAP_R ? GL_TEXTURE_WRAP_S : setting->name);
    return default_settings(texture ? texture->shape : NULL).values[id];
}

Piece setting_default(const Context *context, const Setting *setting, const void *object, uint32_t index)
{
    Piece piece = {.count = setting->count};
    if (!piece.count)
        return piece;
    size_t row =
        least(setting->scope == PER_GENERATOR ? index % COORDINATES : index, setting->default_count - 1);
    memcpy(piece.numbers, setting->defaults + row * piece.count, piece.count * sizeof(double));
    const ContextAnnex *own = context_annex(context);
    if (setting->covers_surface)
        memcpy(piece.numbers + 2, own->surface_size, sizeof own->surface_size);
    if (setting->scope == PER_TEXTURE && isnan(piece.numbers[0]))
        piece.numbers[0] = texture_default(setting, object);
    return piece;
}

Piece setting_value(const Context *context, const Setting *setting, const void *object, uint32_t index)
{
    const EntryTable *table =
        setting->scope >= PER_TEXTURE ? entry_table_find(object) : &context_annex(context)->table;
    const Entry *entry = entry_find(table, setting_mark(setting), index);
    if (!entry && scope_has_every(setting->scope))
        entry = entry_find(table, setting_mark(setting), EVERY_INDEX);
    Piece piece =
        entry && entry->piece.count ? entry->piece : setting_default(context, setting, object, index);
    piece.by = entry ? entry->piece.by : piece.by;
    return piece;
}

/* Null when the object that has the setting is not known. */
static EntryTable *table_for(const Change *change, const Setting *setting)
{
    if (setting->scope < PER_TEXTURE)
        return &context_annex(change->context)->table;
    void *object = setting->scope == PER_ARRAY && change->does->object != OBJECT_VERTEX_ARRAY
                       ? change->context->arrays.bound
                       : call_subject(change->context, change->call);
    return object ? entry_table_of(object) : NULL;
}

static Entry *write_setting(EntryTable *table, const Setting *setting, uint32_t index, Piece piece)
{
    bool is_single = scope_has_every(setting->scope) && index != EVERY_INDEX;
    table->has_single_indices |= is_single;
    for (uint32_t i = 0; index == EVERY_INDEX && table->has_single_indices && i < MOST_SINGLE_INDICES; i++)
        entry_remove(table, entry_find(table, setting_mark(setting), i));
    Entry *entry = entry_write(table, setting_mark(setting), index, piece.by);
    entry->piece = piece;
    entry->groups = setting->groups;
    return entry;
}

static uint32_t face_index(GLenum face)
{
    return face == GL_FRONT_AND_BACK ? EVERY_INDEX : face == GL_BACK;
}

static uint32_t index_of(const Change *change, const Assignment *assignment, SettingScope scope)
{
    bool is_given = assignment->index_at >= 0;
    uint32_t given = is_given ? (uint32_t)change->call->args[assignment->index_at].u : 0;
    uint32_t unit = given >= GL_TEXTURE0 ? given - GL_TEXTURE0 : given;
    if (!is_given && scope != PER_COORDINATES)
        unit = change->context->texture.active_unit;
    switch (scope) {
    case PER_BUFFER:
    case PER_VIEWPORT:
        return is_given ? given : EVERY_INDEX;
    case PER_FACE:
    case PER_MATERIAL:
        return is_given ? face_index(given) : EVERY_INDEX;
    case PER_LIGHT:
        return given - GL_LIGHT0;
    case PER_COORDINATES:
    case PER_UNIT:
        return unit;
    case PER_GENERATOR:
        return unit * COORDINATES + (uint32_t)call_argument(change->call, ARG_coord, 0) % COORDINATES;
    case PER_ARRAY:
        return 0;
    default:
        return given;
    }
}

static void convert(const Context *context, const Setting *setting, Piece *piece)
{
    for (int i = 0; i < piece->count; i++) {
        double *number = &piece->numbers[i];
        if (setting->form == FORM_BOOLEAN)
            *number = *number != 0;
        else if (setting->clamped)
            *number = fmin(1, fmax(0, *number));
    }
    if (setting->eye_vector)
        vector_to_eye(context, piece->numbers, piece->count);
    if (setting->eye_plane)
        plane_to_eye(context, piece->numbers);
}

/* A number that the call does not give, like glColor3f's alpha, is the default's. */
static void assign(const Change *change, const Assignment *assignment)
{
    const Setting *setting = &gl_settings[assignment->setting];
    EntryTable *table = table_for(change, setting);
    bool is_real = setting->form == FORM_REAL || setting->form == FORM_COLOR;
    Reading reading = {assignment->values_at, assignment->skipped, is_real && assignment->is_fixed,
                       assignment->is_normalized};
    uint32_t first = index_of(change, assignment, setting->scope);
    int64_t count = assignment->count_at < 0 ? 1 : change->call->args[assignment->count_at].i;
    for (uint32_t i = 0; table && i < count && i < MOST_SINGLE_INDICES; i++) {
        Piece piece = setting_default(change->context, setting, NULL, first + i);
        piece.by = change->by;
        if (setting->form == FORM_SWITCH)
            piece.numbers[0] = change->does->effect == EFFECT_ENABLE;
        else
            read_numbers(change->call, reading, piece.numbers, piece.count);
        convert(change->context, setting, &piece);
        Entry *entry = write_setting(table, setting, first + i, piece);
        if (setting->form == FORM_CALL)
            entry->call = copy_for_entry(change->call);
        reading.skipped += piece.count;
    }
}

/* GL 4.6 compatibility §12.2.3. */
static void track_color(const Change *change)
{
    enum { IS_ON, COLOR, FACE, PARAMETER, FIRST_MATERIAL };
    static const GLenum names[] = {GL_COLOR_MATERIAL,
                                   GL_CURRENT_COLOR,
                                   GL_COLOR_MATERIAL_FACE,
                                   GL_COLOR_MATERIAL_PARAMETER,
                                   GL_AMBIENT,
                                   GL_DIFFUSE,
                                   GL_SPECULAR,
                                   GL_EMISSION};
    static const Setting *rows[COUNT_OF(names)];
    for (size_t i = 0; i < COUNT_OF(names) && !rows[i]; i++)
        rows[i] = setting_named(names[i], false);
    const Context *context = change->context;
    if (setting_value(context, rows[IS_ON], NULL, 0).numbers[0] == 0)
        return;
    Piece color = setting_value(context, rows[COLOR], NULL, 0);
    GLenum face = (GLenum)setting_value(context, rows[FACE], NULL, 0).numbers[0];
    GLenum tracked = (GLenum)setting_value(context, rows[PARAMETER], NULL, 0).numbers[0];
    color.by = color.by.n ? color.by : change->by;
    for (size_t i = FIRST_MATERIAL; i < COUNT_OF(names); i++)
        if (names[i] == tracked ||
            (tracked == GL_AMBIENT_AND_DIFFUSE && (names[i] == GL_AMBIENT || names[i] == GL_DIFFUSE)))
            write_setting(&context_annex(context)->table, rows[i], face_index(face), color);
}

bool assign_settings(const Change *change)
{
    const Assignments *known = &assignments[change->call->function];
    const Setting *assigned = NULL;
    for (size_t i = 0; i < known->count; i++) {
        const Assignment *each = &known->items[i];
        if (each->selector_at < 0 || change->call->args[each->selector_at].u == each->selector) {
            assign(change, each);
            assigned = &gl_settings[each->setting];
        }
    }
    if (assigned && (assigned->name == GL_CURRENT_COLOR || assigned->name == GL_COLOR_MATERIAL ||
                     assigned->name == GL_COLOR_MATERIAL_PARAMETER || assigned->scope == PER_MATERIAL))
        track_color(change);
    return assigned;
}

static void reconcile(const Change *change, const Setting *setting, uint32_t unit)
{
    const Object *bound = setting_bound(change->context, setting, unit);
    Piece piece = {change->by, 1, {bound ? bound->name : 0}};
    EntryTable *table = setting->scope == PER_ARRAY ? entry_table_of(change->context->arrays.bound)
                                                    : &context_annex(change->context)->table;
    const Entry *entry = entry_find(table, setting_mark(setting), unit);
    if (piece.numbers[0] != (entry && entry->piece.count ? entry->piece.numbers[0] : 0))
        write_setting(table, setting, unit, piece);
}

void reconcile_bindings(const Change *change)
{
    for (const Setting *setting = gl_settings; setting < gl_settings + gl_setting_count; setting++) {
        bool may_change =
            setting->kind && (change->does->effect != EFFECT_BIND || setting->kind == change->does->object);
        uint32_t count = setting->scope == PER_UNIT ? change->context->texture.units_used : 1;
        for (uint32_t unit = 0; may_change && unit < count; unit++)
            reconcile(change, setting, unit);
    }
}
