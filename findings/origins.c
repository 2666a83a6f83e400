#include "findings/origins.h"

#include <stdlib.h>

#include "api/hash.h"
#include "api/memory.h"

struct KnownSite {
    SiteFact site;
    UT_hash_handle hh;
};

static SiteFact copy_site(const SiteFact *site)
{
    SiteFact copy = *site;
    copy.module = copy_string(site->module ? site->module : "");
    copy.function = copy_string(site->function ? site->function : "");
    copy.file = copy_string(site->file ? site->file : "");
    return copy;
}

static void free_site(const SiteFact *site)
{
    free((char *)site->module);
    free((char *)site->function);
    free((char *)site->file);
}

static KnownSite *find_site(const Origins *origins, int64_t id)
{
    KnownSite *known = NULL;
    HASH_FIND(hh, origins->sites, &id, sizeof id, known);
    return known;
}

static void keep_site(Origins *origins, const SiteFact *site)
{
    KnownSite *known = find_site(origins, site->id);
    if (known) {
        free_site(&known->site);
        known->site = copy_site(site);
        return;
    }
    known = allocate(1, sizeof *known);
    known->site = copy_site(site);
    HASH_ADD(hh, origins->sites, site.id, sizeof site->id, known);
}

static void keep_backtrace(Origins *origins, List frames)
{
    for (size_t i = 0; i < origins->frame_count; i++)
        free_site(&origins->frames[i]);
    free(origins->frames);
    origins->frames = frames.count ? allocate(frames.count, sizeof(SiteFact)) : NULL;
    origins->frame_count = frames.count;
    for (size_t i = 0; i < frames.count; i++)
        origins->frames[i] = copy_site((const SiteFact *)frames.items + i);
}

void origins_fact(Origins *origins, const Fact *fact)
{
    if (fact->kind == FACT_SITE)
        keep_site(origins, &fact->site);
    else if (fact->kind == FACT_BACKTRACE)
        keep_backtrace(origins, fact->backtrace.frames);
}

static void free_known_site(KnownSite *known)
{
    free_site(&known->site);
    free(known);
}

void origins_free(Origins *origins)
{
    keep_backtrace(origins, (List){0});
    HASH_FREE(origins->sites, free_known_site);
}

Origin origins_find(const Origins *origins, uint32_t site)
{
    const KnownSite *known = find_site(origins, site);
    if (!known)
        return (Origin){0};
    /* Only calls that had a finding live have a backtrace, so the latest may be another call's. */
    bool starts_here = origins->frame_count && origins->frames[0].offset == known->site.offset &&
                       strcmp(origins->frames[0].module, known->site.module) == 0;
    return (Origin){&known->site, {origins->frames, starts_here ? origins->frame_count : 0}};
}
