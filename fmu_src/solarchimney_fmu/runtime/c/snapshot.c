/* Saving and restoring an instance's state, in memory and as bytes. */
#include <stdlib.h>
#include <string.h>

#include "core.h"

typedef struct {
    sc_state state;
    uint64_t checksum;
} snapshot;

static uint64_t fnv1a(uint64_t hash, const void *data, size_t size) {
    const unsigned char *bytes = data;
    for (size_t i = 0; i < size; i++) hash = (hash ^ bytes[i]) * UINT64_C(0x100000001b3);
    return hash;
}

/* It covers the token and the interface too, so a snapshot of another FMU counts as damaged. */
static uint64_t checksum(const sc_instance *self, const sc_state *state) {
    uint64_t hash = fnv1a(UINT64_C(0xcbf29ce484222325), sc_token, strlen(sc_token));
    hash = fnv1a(hash, &self->model_exchange, sizeof self->model_exchange);
    return fnv1a(hash, state, sizeof *state);
}

static bool is_sound(sc_instance *self, const snapshot *saved) {
    if (self && saved && saved->checksum == checksum(self, &saved->state)) return true;
    sc_fail(self, "The saved state is missing, damaged, or another FMU's.");
    return false;
}

sc_status sc_save(sc_instance *self, void **handle) {
    if (!self || !handle) return sc_fail(self, "There is nowhere to save the state.");
    if (!*handle) *handle = malloc(sizeof(snapshot));
    snapshot *saved = *handle;
    if (!saved) return sc_fail(self, "There is no memory to save the state in.");
    memcpy(&saved->state, &self->state, sizeof saved->state);
    saved->checksum = checksum(self, &saved->state);
    return SC_OK;
}

sc_status sc_restore(sc_instance *self, const void *handle) {
    if (!is_sound(self, handle)) return SC_ERROR;
    memcpy(&self->state, handle, sizeof self->state);
    sc_forget(self, SC_ALL_CHANGED);
    return SC_OK;
}

sc_status sc_free_snapshot(sc_instance *self, void **handle) {
    if (!self) return SC_ERROR;
    if (handle) {
        free(*handle);
        *handle = NULL;
    }
    return SC_OK;
}

sc_status sc_serialised_size(sc_instance *self, size_t *size) {
    if (!self || !size) return sc_fail(self, "There is nowhere to write the size.");
    *size = sizeof(snapshot);
    return SC_OK;
}

sc_status sc_serialise(sc_instance *self, const void *handle, void *bytes, size_t size) {
    if (!is_sound(self, handle)) return SC_ERROR;
    if (!bytes || size < sizeof(snapshot)) return sc_fail(self, "The buffer is too small.");
    memcpy(bytes, handle, sizeof(snapshot));
    return SC_OK;
}

sc_status sc_deserialise(sc_instance *self, const void *bytes, size_t size, void **handle) {
    snapshot read;
    bool fits = bytes && handle && size == sizeof read;
    if (fits) memcpy(&read, bytes, sizeof read);
    if (!is_sound(self, fits ? &read : NULL)) return SC_ERROR;
    *handle = malloc(sizeof read);
    if (!*handle) return sc_fail(self, "There is no memory to hold the state.");
    memcpy(*handle, &read, sizeof read);
    return SC_OK;
}
