/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Numbers as people type them: always decimal, so 08 is eight. */
#ifndef SGN_NUMBER_H
#define SGN_NUMBER_H

#include <termios.h>

#include "base.h"

#define SGN_ID_MAX		65535
/* No line is so quick that fewer milliseconds make a likely timeout or gap. */
#define SGN_LINE_DOUBT_MS	11

/* Takes digits and the blanks around them. A number too big for 32 bits stays too big. */
bool sgn_take_number(const char **text, uint64_t *number);
/* @what names the number in a problem. -EINVAL it is not digits alone; -ERANGE. */
int sgn_parse_number(const char *text, const char *what, unsigned int min, unsigned int max,
		     unsigned int *number, struct sgn_problem *problem);
/* Milliseconds, written bare or with "ms"; or a number such as 0.5 with "s", "m" or "h". */
int sgn_parse_duration(const char *text, const char *what, unsigned int min, unsigned int max,
		       unsigned int *ms, struct sgn_problem *problem);
/* Whether @text is a bare number under @below, which may have been meant as seconds. */
bool sgn_duration_is_doubtful(const char *text, const char *what, unsigned int below,
			      struct sgn_problem *doubt);

/* The standard line speeds. These two give 0 for any other. */
speed_t sgn_baud_to_speed(unsigned int baud);
unsigned int sgn_speed_to_baud(speed_t speed);
int sgn_parse_baud(const char *text, unsigned int *baud, struct sgn_problem *problem);

#endif
