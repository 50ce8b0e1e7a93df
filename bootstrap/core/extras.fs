\ What the system for a small ROM leaves out: the texts of the rarer errors, and inlining.

-6 message return stack underflow
-11 message result out of range
-15 message cannot give that back
-17 message number too long
-18 message text too long
-19 message name too long
-20 message word is in ROM
-21 message only for use in a build
-29 message a definition is open
-31 message not made by CREATE
-32 message wrong kind of word
-256 message crashed at a BRK

\ Always inline the newest word, if it has no jumps and at most 250 bytes.
: always-native ( -- )
  latestxt kind kernel.ALWAYS <
  latestxt 2 - c@ kernel.MAX_INLINE > 0= and
  kernel.latest_habits c@ kernel.HAS_JUMPS and 0= and if kernel.ALWAYS set-kind then ;
