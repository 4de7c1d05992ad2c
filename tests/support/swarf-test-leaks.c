/* Linked in under LeakSanitizer. It keeps two blocks of other libraries reachable, which no suppression could name
 * without unwinding every allocation in full. */
#include <dlfcn.h>
#include <stddef.h>

#define FIRST_QUARK_TABLE_BYTES (2048 * sizeof (char *))

/* GLib abandons its first table of quarks once a large window outgrows it. It makes that table as it is loaded. */
static const volatile void *volatile first_quark_table;

void swarf_test_note_allocation (const volatile void *block, size_t n_bytes) __asm__("__sanitizer_malloc_hook");

__attribute__ ((no_sanitize_address)) void swarf_test_note_allocation (const volatile void *block, size_t n_bytes) {
  if (first_quark_table == NULL && n_bytes == FIRST_QUARK_TABLE_BYTES)
    first_quark_table = block;
}

/* On some processors Mesa's driver holds a table of their caches, which would be lost when it is unloaded. */
int dlclose (void *handle) {
  return 0;
}
