/* swarf-terminal.h: the machine, as a command works it from a terminal. Once there is one, a signal that would end the
 * process only interrupts it, so that the machine is braked and its spindle stopped first. */
#pragma once

#include "core/gcode/swarf-job.h"
#include "core/machine/swarf-worker.h"

typedef struct {
  SwarfWorker *worker;
  SwarfStatus *status;
  SwarfJournal *journal;     /* Borrowed, or NULL. */
  const GPtrArray *findings; /* SwarfDiagnostic: warnings that have been printed already. At first the profile's. */
  gboolean shows_traffic;
  guint64 shown_traffic;
} SwarfTerminal;

void swarf_terminal_init (SwarfTerminal *self);
/* Stops the machine and closes the device. */
void swarf_terminal_clear (SwarfTerminal *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SwarfTerminal, swarf_terminal_clear)

gboolean swarf_terminal_is_interrupted (void);
/* Takes over the device, and returns whether it has answered. */
gboolean swarf_terminal_connect (SwarfTerminal *self, SwarfDevice *device, const SwarfJob *job);
/* Waits a moment, takes the new status and prints the messages. */
void swarf_terminal_watch (SwarfTerminal *self);
/* Returns once the status shows the effect. */
void swarf_terminal_request (SwarfTerminal *self, SwarfRequest request);
/* Waits until the machine is out of that state, and stops it if the command is interrupted. */
void swarf_terminal_wait_out (SwarfTerminal *self, SwarfState state);
/* Asks for a line of input. Gives up, with NULL, at its end, on a signal or if the machine changes state. */
char *swarf_terminal_read_line (SwarfTerminal *self, const char *question);

/* Takes a progress bar off the screen. */
void swarf_terminal_clear_line (void);
/* One line on standard error. */
void swarf_terminal_say (const char *text);
/* Text from a program or a card must not reach the terminal as commands. This has blanks in place of all control
 * characters but those of `kept`. */
char *swarf_terminal_dup_plain (const char *text, const char *kept);
