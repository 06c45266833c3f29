// Package ball is complex floating-point arithmetic with proved error bounds. A Ball is a disc
// that contains the true value, and every operation returns a disc that contains the true result.
//
// Sections 3 and 4 of the paper find an exact value by rounding an approximation; a disc proves that
// the rounding is right.
//
// Magnitudes are held as upper bounds on their base-2 logarithms, so that no precision overflows
// them. Each bound is padded by far more than the rounding errors of the float64 operations that
// gave it.
//
// A function that takes a context and returns no error stops early once the context is done. Its
// result is then still true but useless: a disc of infinite radius.
package ball

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// Ball is the immutable disc of centre (re + i·im)·2^exp. The zero value is not valid.
type Ball struct {
	re, im *big.Int
	exp    int
	size   float64 // ≥ log2 |centre|, and within 10^−5 of that logarithm
	radius float64 // ≥ log2 of the radius; +Inf or NaN if nothing is known
}

// Prec is a number of significant bits; its methods round to it.
type Prec int

// zero is shared by all the balls that have a part 0, and never changed.
var zero = new(big.Int)

// exactly is log2 of the radius 0.
func exactly() float64 { return math.Inf(-1) }

// unknown is the whole plane.
func unknown() Ball { return Int(0).Widen(math.Inf(1)) }

// Int is exactly n.
func Int(n int64) Ball { return Big(big.NewInt(n)) }

// Big is exactly n, which the caller must not change afterwards.
func Big(n *big.Int) Ball { return newBall(n, zero, 0, exactly()) }

// Fixed is (n ± ulps)/2^scale; an ulp is a unit in the last place. The caller must not change n afterwards.
func Fixed(n *big.Int, scale int, ulps float64) Ball {
	return newBall(n, zero, -scale, pad(math.Log2(ulps)-float64(scale)))
}

func newBall(re, im *big.Int, exp int, radius float64) Ball {
	drop := max(re.BitLen(), im.BitLen()) - 64
	a, b := Leading(re, drop), Leading(im, drop)
	size := math.Log(a*a+b*b)*(math.Log2E/2) + float64(drop+exp)
	return Ball{re, im, exp, pad(size), radius}
}

// Leading is n/2^drop to the accuracy of a float64.
func Leading(n *big.Int, drop int) float64 {
	words, value := n.Bits(), 0.0
	low := max(0, len(words)-2)
	for i := len(words) - 1; i >= low; i-- {
		value = value*0x1p64 + float64(words[i])
	}
	return math.Ldexp(float64(n.Sign())*value, 64*low-drop)
}

// pad raises a logarithm past the rounding errors made in computing it.
func pad(x float64) float64 {
	if math.IsInf(x, 0) {
		return x
	}
	return x + 0x1p-30 + math.Abs(x)*0x1p-48
}

// logSum bounds log2(2^a + 2^b).
func logSum(a, b float64) float64 {
	high, low := max(a, b), min(a, b)
	if near := high-low < widestGap; !near { // or else infinite, or a NaN
		return pad(high)
	}
	at := (high - low) * stepsPerBit
	i := int(at)
	return pad(high + excesses[i] + (at-float64(i))*(excesses[i+1]-excesses[i]))
}

// Beyond the widest gap between two logarithms, pad covers the smaller term.
const widestGap, stepsPerBit = 40, 8

// excesses tabulates log2(1 + 2^−gap). That is convex, so the chord between two entries lies above it.
var excesses = func() (table [widestGap*stepsPerBit + 1]float64) {
	for i := range table {
		table[i] = math.Log1p(math.Exp2(-float64(i)/stepsPerBit)) * math.Log2E
	}
	return table
}()

// logProduct bounds log2(2^a · 2^b), padding for the cancellation in a + b.
func logProduct(a, b float64) float64 { return pad(a) + pad(b) }

// Log2 bounds log2 |x| from above.
func (x Ball) Log2() float64 { return logSum(x.size, x.radius) }

// Log2Radius bounds log2 of the radius from above. It may be NaN, so test it with ≤.
func (x Ball) Log2Radius() float64 { return x.radius }

// Widen adds 2^log2 to the radius.
func (x Ball) Widen(log2 float64) Ball {
	x.radius = logSum(x.radius, log2)
	return x
}

// Centre is exactly the centre of x.
func (x Ball) Centre() Ball {
	x.radius = exactly()
	return x
}

// Meets reports whether the two discs can have a point in common.
func (x Ball) Meets(y Ball) bool {
	gap := Prec(max(x.bits(), y.bits())+64).Sub(x, y)
	return gap.size <= gap.radius+0.01
}

// Complex is the centre to the accuracy of a float64.
func (x Ball) Complex() complex128 { return complex(Leading(x.re, -x.exp), Leading(x.im, -x.exp)) }

// Neg is −x.
func (x Ball) Neg() Ball {
	x.re, x.im = negated(x.re), negated(x.im)
	return x
}

// Conj is the complex conjugate.
func (x Ball) Conj() Ball {
	x.im = negated(x.im)
	return x
}

// negated is −n. It shares the words of n, as no part of a ball ever changes.
func negated(n *big.Int) *big.Int {
	if n.Sign() == 0 {
		return zero
	}
	result := new(big.Int).SetBits(n.Bits())
	if n.Sign() > 0 {
		result.Neg(result)
	}
	return result
}

// Real is the real part.
func (x Ball) Real() Ball {
	if x.im.Sign() == 0 {
		return x
	}
	return newBall(x.re, zero, x.exp, x.radius)
}

// Imag is the imaginary part.
func (x Ball) Imag() Ball { return newBall(x.im, zero, x.exp, x.radius) }

// Shift is x·2^n.
func (x Ball) Shift(n int) Ball {
	return Ball{x.re, x.im, x.exp + n, logProduct(x.size, float64(n)), logProduct(x.radius, float64(n))}
}

// ToFixed sets z to an integer within ulps of the real part of x·2^scale.
func (x Ball) ToFixed(z *big.Int, scale int) (ulps float64) {
	bigmath.Shift(z, x.re, x.exp+scale)
	return math.Exp2(logProduct(x.radius, float64(scale))) + 1
}

// Nearest is the integer closest to the centre, and whether the ball can contain it.
func (x Ball) Nearest() (n *big.Int, inside bool) {
	n = bigmath.Shift(new(big.Int), x.re, x.exp+1)
	n.Rsh(n.Add(n, big.NewInt(1)), 1)
	gap := new(big.Int)
	if x.exp < 0 {
		gap.Sub(x.re, gap.Lsh(n, uint(-x.exp)))
	}
	return n, newBall(gap, x.im, x.exp, 0).size <= x.radius+0.001
}

// at is x with its centre rounded down to a multiple of 2^exp.
func (x Ball) at(exp int) (re, im *big.Int, radius float64) {
	if exp == x.exp || x.isZero() {
		return x.re, x.im, x.radius
	}
	s := newScratch()
	defer s.release()
	radius = s.addAt(x, exp)
	re, im = s.owned()
	return re, im, radius
}

func (x Ball) isZero() bool { return x.re.Sign() == 0 && x.im.Sign() == 0 }

func (x Ball) bits() int { return max(x.re.BitLen(), x.im.BitLen()) }

// Round is x to p bits.
func (p Prec) Round(x Ball) Ball {
	excess := x.bits() - int(p)
	if excess <= 0 {
		return x
	}
	re, im, radius := x.at(x.exp + excess)
	return newBall(re, im, x.exp+excess, radius)
}
