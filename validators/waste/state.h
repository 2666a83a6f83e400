#pragma once

typedef struct WasteState {
    int unused;
} WasteState;
