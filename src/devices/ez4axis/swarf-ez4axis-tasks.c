/* What the card does only on request: raw commands, its stored programs, the baud rate and a roll call of the bus. */
#include <glib/gi18n-lib.h>

#include "devices/ez4axis/swarf-ez4axis-private.h"

#define LAST_SLOT 15
#define STORING_US 1200000
/* With “s15” before it and R after. */
#define MAX_PROGRAM_BYTES (SWARF_EZ4AXIS_MAX_TEXT - 4)

const SwarfCardTask swarf_ez4axis_tasks[] = {
  { SWARF_TASK_SEND, N_ ("Send a command"), "/1?aA",
    N_ ("Sends a string and waits until the motors stand. With no address, it goes to the first board") },
  { "boards", N_ ("List the boards"), NULL, N_ ("Asks each of the 16 addresses for its firmware") },
  { "baud", N_ ("Change the baud rate"), "38400", N_ ("Switches the whole bus to another rate, until the next reset") },
  { "store-program", N_ ("Store a program"), "3 A1000A0",
    N_ ("Writes a string to slot 0 to 15, or erases the slot. The card runs slot 0 at power-up") },
  { "read-program", N_ ("Read a program"), "3",
    N_ ("The card shows a program only once it has run, so this starts it and stops it at once") },
  { "run-program", N_ ("Run a program"), "3", N_ ("Runs a stored program to its end, with no check of the travel") },
  { NULL },
};

static void finish_task (SwarfEz4axis *self, guint index, const SwarfEz4axisReply *reply) {
  swarf_device_set_answer (&self->device, TRUE, g_strchomp (self->answer->str));
  self->is_in_task = FALSE;
  swarf_ez4axis_set_up (self);
}

void swarf_ez4axis_fail_task (SwarfEz4axis *self, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  swarf_device_set_answer (&self->device, FALSE, text);
  swarf_ez4axis_stop (self);
  swarf_ez4axis_set_up (self);
}

/* A slash or a control character would begin or end a frame. */
static gboolean check_string (SwarfEz4axis *self, const char *text, gsize max_bytes) {
  for (const char *letter = text; *letter != '\0'; letter++) {
    if (!g_ascii_isgraph (*letter) || *letter == '/') {
      swarf_ez4axis_fail_task (self, "%s", _ ("A command string is plain ASCII, with no space and no second slash"));
      return FALSE;
    }
  }
  if (strlen (text) > max_bytes)
    swarf_ez4axis_fail_task (self, _ ("The card takes at most %u characters"), (guint)max_bytes);
  return strlen (text) <= max_bytes;
}

static void take_answer (SwarfEz4axis *self, guint index, const SwarfEz4axisReply *reply) {
  if (reply != NULL)
    g_string_append (self->answer, reply->text);
  else
    swarf_ez4axis_fail_task (self, "%s", _ ("No reply came. The command was not sent again, and may have acted"));
}

static void start_send (SwarfEz4axis *self, const char *text) {
  SwarfEz4axisRequest request = { self->bus.home_address, SWARF_EZ4AXIS_ANY_SHAPE, .is_optional = TRUE,
                                  .handler = take_answer };
  if (text[0] == '/' && g_ascii_isgraph (text[1])) {
    request.address = text[1];
    text += 2;
  }
  if (!check_string (self, text, SWARF_EZ4AXIS_MAX_TEXT))
    return;
  if (*text == '\0' || request.address < '1') {
    swarf_ez4axis_fail_task (self, "%s", _ ("Give a command, such as /1?aA"));
    return;
  }
  if (request.address > swarf_ez4axis_encode_address (SWARF_EZ4AXIS_N_ADDRESSES))
    request = (SwarfEz4axisRequest){ request.address };
  request.acts_once = request.shapes != 0 && strchr ("?&$Q", *text) == NULL;
  request.deaf_us = *text == 's' ? STORING_US : 0;
  swarf_ez4axis_bus_queue (&self->bus, request, text);
}

static void take_board (SwarfEz4axis *self, guint board, const SwarfEz4axisReply *reply) {
  if (reply != NULL)
    g_string_append_printf (self->answer, "%u\t%s\n", board, reply->text);
  if (board == SWARF_EZ4AXIS_N_ADDRESSES)
    return;
  /* This takes seconds, so the emergency stop is watched meanwhile. */
  SwarfEz4axisRequest query = { swarf_ez4axis_encode_address ((int)board + 1), SWARF_EZ4AXIS_TEXT, .is_optional = TRUE,
                                .handler = take_board, .index = board + 1 };
  swarf_ez4axis_ask_senses (self, FALSE);
  swarf_ez4axis_bus_queue (&self->bus, query, "&");
}

static void start_boards (SwarfEz4axis *self, const char *argument) {
  take_board (self, 0, NULL);
}

static void start_baud (SwarfEz4axis *self, const char *argument) {
  guint64 wanted = 0;
  g_ascii_string_to_unsigned (argument, 10, 0, G_MAXUINT, &wanted, NULL);
  const guint *baud = swarf_ez4axis_bauds;
  while (*baud != 0 && *baud != wanted)
    baud++;
  if (*baud == 0) {
    swarf_ez4axis_fail_task (self, "%s", _ ("The rate must be 9600, 19200, 38400, 57600, 115200 or 230400"));
  } else if (self->bus.transport->baud == 0) {
    swarf_ez4axis_fail_task (self, "%s", _ ("Swarf cannot change the rate of a serial server"));
  } else {
    swarf_ez4axis_change_baud (self, 0, *baud);
    SwarfEz4axisRequest query = { self->bus.home_address, SWARF_EZ4AXIS_ONE_NUMBER, .baud = *baud };
    swarf_ez4axis_bus_queue (&self->bus, query, "?4");
    self->pacer.baud = *baud;
    g_string_printf (self->answer, _ ("The bus runs at %u baud"), *baud);
  }
}

/* Returns what follows the number, or NULL if the task has failed. */
static const char *read_slot (SwarfEz4axis *self, const char *argument, gboolean has_more, guint *slot) {
  char *end = NULL;
  guint64 number = g_ascii_strtoull (argument, &end, 10);
  if (!g_ascii_isdigit (*argument) || number > LAST_SLOT || !(*end == '\0' || (has_more && *end == ' '))) {
    swarf_ez4axis_fail_task (self, _ ("Give the number of a slot, from 0 to %d"), LAST_SLOT);
    return NULL;
  }
  *slot = (guint)number;
  return end + strspn (end, " ");
}

static void start_store (SwarfEz4axis *self, const char *argument) {
  guint slot = 0;
  const char *rest = read_slot (self, argument, TRUE, &slot);
  if (rest == NULL)
    return;
  g_autofree char *program = g_strndup (rest, strlen (rest) - g_str_has_suffix (rest, "R"));
  if (!check_string (self, program, MAX_PROGRAM_BYTES))
    return;
  if (swarf_ez4axis_count_commands (program) > SWARF_EZ4AXIS_MAX_COMMANDS || strchr (program, 'R') != NULL ||
      (*program != '\0' && !g_ascii_isalpha (*program))) {
    swarf_ez4axis_fail_task (self, _ ("A program is at most %d commands, and R is none of them"),
                             SWARF_EZ4AXIS_MAX_COMMANDS);
    return;
  }
  swarf_ez4axis_order (self, (SwarfEz4axisOrder){ .is_verbatim = TRUE, .deaf_us = STORING_US }, "s%u%s", slot, program);
  g_string_printf (self->answer, *program != '\0' ? _ ("Program %u is stored") : _ ("Program %u is erased"), slot);
}

static void stop_and_read (SwarfEz4axis *self, guint index, const SwarfEz4axisReply *reply) {
  char address = self->bus.home_address;
  swarf_ez4axis_bus_queue (&self->bus, (SwarfEz4axisRequest){ address, SWARF_EZ4AXIS_EMPTY }, "T");
  SwarfEz4axisRequest query = { address, SWARF_EZ4AXIS_TEXT | SWARF_EZ4AXIS_EMPTY, .is_steady = TRUE,
                                .handler = take_answer };
  swarf_ez4axis_bus_queue (&self->bus, query, "$");
}

/* At the slowest V, a program that sets no speed of its own is stopped before its first step. */
static void start_read (SwarfEz4axis *self, const char *argument) {
  guint slot = 0;
  if (read_slot (self, argument, FALSE, &slot) != NULL)
    swarf_ez4axis_order (self, (SwarfEz4axisOrder){ .is_verbatim = TRUE, .then = stop_and_read }, "V1,1,1,1L1,1,1,1e%u",
                         slot);
}

/* The program finds the speeds and the axis that it would at power-up, not those of the last move. */
static void start_run (SwarfEz4axis *self, const char *argument) {
  guint slot = 0;
  if (read_slot (self, argument, FALSE, &slot) == NULL)
    return;
  swarf_ez4axis_order (self, (SwarfEz4axisOrder){ .is_verbatim = TRUE }, "an0V568,568,568,568L10,10,10,10e%u", slot);
  g_string_printf (self->answer, _ ("Program %u has ended"), slot);
}

/* In the order of swarf_ez4axis_tasks. */
static void (*const starters[]) (SwarfEz4axis *self, const char *argument) = {
  start_send, start_boards, start_baud, start_store, start_read, start_run,
};
G_STATIC_ASSERT (G_N_ELEMENTS (starters) + 1 == G_N_ELEMENTS (swarf_ez4axis_tasks));

void swarf_ez4axis_start_task (SwarfDevice *device, const char *id, const char *argument) {
  SwarfEz4axis *self = (SwarfEz4axis *)device;
  const SwarfCardTask *task = swarf_device_info_find_task (&device->info, id);
  g_return_if_fail (task != NULL);
  swarf_device_unsettle (device);
  if (device->status.link != SWARF_LINK_READY)
    return;
  /* A round that is under way would show the boards as they were before the task. */
  self->is_in_round = self->is_still = FALSE;
  self->is_in_task = self->is_on_errand = TRUE;
  g_string_truncate (self->answer, 0);
  g_autofree char *text = g_strstrip (g_strdup (argument));
  starters[task - swarf_ez4axis_tasks](self, text);
  if (self->is_in_task)
    swarf_ez4axis_order_check (self, finish_task, 0);
}
