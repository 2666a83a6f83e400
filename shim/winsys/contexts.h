/* The program's contexts, their share groups, and which is current where. This module owns the records, and
 * frees one when it is both destroyed and no longer current. Its caller holds the lock, out of which making
 * one current steps. */
#pragma once

#include "api/hash.h"
#include "shim/queries/binding.h"
#include "shim/queries/driver.h"
#include "shim/state/threads.h"

struct LiveContext {
    uintptr_t handle, display;
    WindowSystem system;
    int64_t id; /* 0 until it is first made current */
    int64_t share_group;
    uint64_t made_at; /* a mark */
    int current_on;
    unsigned forks; /* process.forks when it was last recorded */
    bool destroyed;
    Binding binding; /* the latest */
    UT_hash_handle hh;
    Driver driver;
};

void contexts_create(WindowSystem system, uintptr_t display, uintptr_t handle, uintptr_t shared_with);

/* A number that is larger each time. By the time a call has destroyed something, another thread may have been
 * given the same handle, so only what was made before the mark goes. */
uint64_t contexts_mark(void);
void contexts_destroy(WindowSystem system, uintptr_t handle, uint64_t made_before);
void contexts_destroy_display(WindowSystem system, uintptr_t display, uint64_t made_before);

/* After the window system has made it so. A context of 0 releases the thread's. */
void contexts_make_current(Thread *thread, const Binding *binding);

/* Tells the trace of a fork's child what the thread had current in the parent. */
void contexts_record_inherited(Thread *thread);
