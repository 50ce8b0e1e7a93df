; Floating point, in IEEE 754 single precision, for bootstrap/float.fs. Only a build with that
; module has FLOATS set. One for size has COMPACT set too, which makes the routines shorter and slower.
;
; The routines take their operands in fa and fb, low byte first, and leave the result in fa. They
; keep X, and optimised code calls them too. The words around them move numbers to and from the
; float stack.
;
;     fa+3       fa+2       fa+1       fa         fguard
;     seeeeeee   efffffff   ffffffff   ffffffff   (the bits that rounding will remove)
;
; An unpacked number has its whole mantissa in the three low bytes, its exponent as a signed cell in
; fexp, still with the bias, and only its sign in fa+3. The lowest bits of fguard are sticky: they
; are not all zero if anything has been lost below them.

fa              = tmp
fb              = tmp3
fguard          = saved_y
fexp            = template
FLOAT_BIAS      = 127

.assert fguard + 1 = fa, error, "the guard byte must lie under the mantissa"

.include "float/bytes.inc"
.include "float/stack.s"
.include "float/round.s"
.include "float/add.s"
.include "float/multiply.s"
.if COMPACT
.include "float/short-product.s"
.else
.include "float/product.s"
.endif
.include "float/divide.s"
.include "float/root.s"
.include "float/compare.s"
.include "float/integers.s"
.include "float/wide.s"
.include "float/products.s"
.include "float/powers.s"
.include "float/long.s"
.include "float/angles.s"
