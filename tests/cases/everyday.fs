\ Everyday words that print.
require everyday
\ At the console:
hex 1f dec. decimal 255 hex.
: quoted .\" a\qb" ; quoted .\" \x41"
