/* swarf-block.h: the words of one line, as numbers. It knows nothing of what they mean. */
#pragma once

#include "core/base/swarf-point.h"

/* A set of capital letters. */
typedef guint32 SwarfWords;

#define SWARF_N_LETTERS 26
#define SWARF_WORD(letter) ((SwarfWords)1 << ((letter) - 'A'))
#define SWARF_AXIS_WORDS                                                                                               \
  (SWARF_WORD ('X') | SWARF_WORD ('Y') | SWARF_WORD ('Z') | SWARF_WORD ('A') | SWARF_WORD ('B') | SWARF_WORD ('C'))
#define SWARF_CENTRE_WORDS (SWARF_WORD ('I') | SWARF_WORD ('J') | SWARF_WORD ('K'))
/* G and M words on one line: more than there are groups of them. */
#define SWARF_MAX_CODE_WORDS 40

typedef struct {
  char letter;
  double value;
} SwarfWord;

typedef struct {
  gboolean is_percent; /* The mark at either end of a program. */
  SwarfWords words;    /* All but G and M, which may repeat, and N and O, which mean nothing. */
  double values[SWARF_N_LETTERS];
  guint n_code_words;
  SwarfWord code_words[SWARF_MAX_CODE_WORDS];
  GPtrArray *messages; /* The text of each (MSG, ...). */
} SwarfBlock;

typedef struct {
  char text[48];
} SwarfWordText;

void swarf_block_init (SwarfBlock *self);
void swarf_block_clear (SwarfBlock *self);
/* Empties it for the next line. */
void swarf_block_reset (SwarfBlock *self);

static inline gboolean swarf_block_has (const SwarfBlock *self, char letter) {
  return (self->words & SWARF_WORD (letter)) != 0;
}

/* 0 for a word that is not there. */
static inline double swarf_block_get (const SwarfBlock *self, char letter) {
  return swarf_block_has (self, letter) ? self->values[letter - 'A'] : 0.0;
}

/* Both fail on a value out of range, and leave `value` alone if the word is not there. */
gboolean swarf_block_get_whole (const SwarfBlock *self, char letter, guint min, guint max, guint *value,
                                GError **error);
gboolean swarf_block_get_unsigned (const SwarfBlock *self, char letter, double *value, GError **error);

/* For messages: "G38.2", "X-1.5". Use as `swarf_word_to_text (...).text`, within one expression. */
SwarfWordText swarf_word_to_text (char letter, double value);
/* The same for the first of `words`, which the block has. */
SwarfWordText swarf_block_word_to_text (const SwarfBlock *self, SwarfWords words);

/* The set must not be empty. */
static inline char swarf_words_get_first (SwarfWords words) {
  return (char)('A' + __builtin_ctz (words));
}
