#include "tools/repro/tracking/places.h"

/* The levels and layers of a view are not mapped to its lender's, so what is written through it is taken to
 * touch all, and to replace nothing. */
enum { KEY_BORROWED = KEY_MIPMAPS - 1 };

static uint32_t drawing_key(const Place *place)
{
    return place->level * PLANE_COUNT + place->plane;
}

Step *link_work(Link *link)
{
    if (!link->work && (link->is_listed || link->traits->topic == TOPIC_STORAGE)) {
        link->work = step_store_add_group(link->store, link->step);
        link->work->is_pinned = link->step->is_pinned;
        step_need(link->work, link->step, true);
    }
    return link->work ? link->work : link->step;
}

void need_summary(const Link *link, Step *step, Holder *holder, Topic topic)
{
    if (!(holder->topics >> topic & 1))
        return;
    Step **summary = &holder->summaries[topic];
    /* One of an earlier frame would hide the hop to it. */
    if (!*summary || (*summary)->frame != step->frame) {
        *summary = step_store_add_group(link->store, step);
        need_topic(*summary, holder, topic, false);
    }
    step_need(step, *summary, false);
}

void need_summaries(const Link *link, Step *step, Holder *holder, const Topic *topics)
{
    for (; *topics != TOPIC_NONE; topics++)
        need_summary(link, step, holder, *topics);
}

static void need_form(Link *link, Holder *holder)
{
    static const Topic topics[] = {TOPIC_STORAGE, TOPIC_FIRST_BINDING, TOPIC_NONE};
    need_summaries(link, link_work(link), holder, topics);
}

void read_object(Link *link, Holder *holder)
{
    static const Topic topics[] = {TOPIC_STORAGE, TOPIC_CONTENT, TOPIC_DRAWING, TOPIC_SETTING,
                                   TOPIC_BUILD,   TOPIC_UNIFORM, TOPIC_NONE};
    for (; holder; holder = holder->lender) {
        need_summaries(link, link_work(link), holder, topics);
        link_work(link)->is_drawn |= holder->topics >> TOPIC_DRAWING & 1;
    }
}

/* From the latest writer back, until the region is accounted for. */
static void need_region(Step *step, const Slot *slot, Region region, bool only_this_frame)
{
    for (size_t i = slot ? slot->count : 0; i-- > 0;) {
        const Writer *writer = &slot->writers[i];
        if (!regions_overlap(&region, &writer->region))
            continue;
        if (!only_this_frame || !writer->step->is_drawn || writer->step->frame == step->frame) {
            step_need(step, writer->step, false);
            step->is_drawn |= writer->step->is_drawn;
        }
        if (!writer->detail && !region_subtract(&region, &writer->region))
            return;
    }
}

static void need_place(Link *link, const Place *place, bool only_this_frame)
{
    Holder *holder = place->holder;
    if (!holder)
        return;
    Step *work = link_work(link);
    need_form(link, holder);
    read_object(link, holder->lender);
    need_region(work, find_slot(holder, TOPIC_CONTENT, place->level), place->region, only_this_frame);
    need_region(work, find_slot(holder, TOPIC_DRAWING, drawing_key(place)), place->region, only_this_frame);
    need_slot(work, find_slot(holder, TOPIC_DRAWING, KEY_BORROWED), false);
    if (place->level)
        need_slot(work, find_slot(holder, TOPIC_DRAWING, KEY_MIPMAPS), false);
}

void read_place(Link *link, Place place)
{
    need_place(link, &place, false);
}

void read_beneath(Link *link, Place place)
{
    need_place(link, &place, link->store->history.beneath == BENEATH_FRAME);
}

/* Returns whether the place is in a view, which has then been written. */
static bool write_borrowed(Link *link, const Place *place)
{
    Holder *lender = place->holder->lender;
    if (!lender)
        return false;
    read_object(link, lender);
    link_work(link)->is_drawn = true;
    slot_overwrite(link->store, slot_of(lender, TOPIC_DRAWING, KEY_BORROWED), WHOLE_REGION, link_work(link));
    return true;
}

static void draw_place(Link *link, const Place *place)
{
    if (place->holder && link->takes_effect && !write_borrowed(link, place))
        slot_overwrite(link->store, slot_of(place->holder, TOPIC_DRAWING, drawing_key(place)), place->region,
                       link_work(link));
}

void update_place(Link *link, Place place)
{
    read_beneath(link, place);
    link_work(link)->is_drawn = true;
    draw_place(link, &place);
}

void clear_place(Link *link, Place place)
{
    if (!place.holder)
        return;
    need_form(link, place.holder);
    if (link->takes_effect && place.plane == PLANE_COLOR && place.holder->topics >> TOPIC_CONTENT & 1)
        slot_overwrite(link->store, slot_of(place.holder, TOPIC_CONTENT, place.level), place.region, NULL);
    draw_place(link, &place);
}

void store_place(Link *link, Place place, Step *writer)
{
    Holder *holder = place.holder;
    if (!holder || !link->takes_effect || (writer && write_borrowed(link, &place)))
        return;
    for (place.plane = 0; place.plane <= PLANE_STENCIL; place.plane++)
        if (find_slot(holder, TOPIC_DRAWING, drawing_key(&place)))
            slot_overwrite(link->store, slot_of(holder, TOPIC_DRAWING, drawing_key(&place)), place.region,
                           NULL);
    if (writer || find_slot(holder, TOPIC_CONTENT, place.level))
        slot_overwrite(link->store, slot_of(holder, TOPIC_CONTENT, place.level), place.region, writer);
}

void borrow_content(Holder *holder, Holder *lender)
{
    if (lender && lender->lender)
        lender = lender->lender;
    if (lender == holder || (lender && holder->users))
        return;
    if (lender)
        lender->users++;
    if (holder->lender)
        holder_release(holder->lender);
    holder->lender = lender;
}
