package crt

import (
	"context"
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// Together is the number of fractions that Rationals finds. One fraction of b-bit integers needs a
// modulus of 2b bits; so many with the same denominator need only b + b/Together.
const Together = 3

const (
	dimension = Together + 1
	leafBits  = 32 // a squeeze that the 53 bits of a float64 can follow
	guardBits = 64
	gapBits   = 12 // a vector this much shorter than the others is no accident
)

// Rationals looks for nums[i] ≡ den·xs[i] mod m that are, with den > 0, much shorter than chance
// gives. It needs 0 ≤ xs[i] < m. The vectors (den, nums) that meet the congruences form a lattice, and
// the result is never a multiple of another of them. It is a guess, which the caller must test: if
// there is no short vector, it is a long one. The only error is the context's.
func Rationals(ctx context.Context, xs [Together]*big.Int, m *big.Int) (nums [Together]*big.Int, den *big.Int, err error) {
	// The first column, which holds den, starts m times too large. That makes this basis a reduced one.
	var b matrix
	for i := range b {
		b[i][i].Set(m)
	}
	for i, x := range xs {
		b[0][i+1].Set(x)
	}
	u, _ := b.squeeze(ctx, m.BitLen())
	den = new(big.Int).Abs(&u[0][0])
	for i, x := range xs {
		nums[i] = bigmath.Mul(new(big.Int), &u[0][0], x)
		nums[i].Add(nums[i], bigmath.Mul(new(big.Int), &u[0][i+1], m))
		if u[0][0].Sign() < 0 {
			nums[i].Neg(nums[i])
		}
	}
	return nums, den, ctx.Err()
}

// A matrix holds a basis of a lattice, a vector in each row, or a change of basis. A basis is reduced
// if its vectors are short and far from parallel.
type matrix [dimension][dimension]big.Int

// zeroMatrix has room for entries of so many bits.
func zeroMatrix(bits int) *matrix {
	b, size := new(matrix), bits/64+3
	words := make([]big.Word, dimension*dimension*size)
	for i := range dimension * dimension {
		b[i/dimension][i%dimension].SetBits(words[i*size:][:0:size])
	}
	return b
}

// squeeze divides the first column of a reduced basis b by 2^s, and returns the u of determinant ±1
// for which u·b is reduced again. It goes by halves, as the half-gcd does, since u depends only on the
// top s bits of b. It stops early if the first vector stands out as short, or the context is done.
func (b *matrix) squeeze(ctx context.Context, s int) (u *matrix, stopped bool) {
	if s <= leafBits {
		return b.squeezeFloats(s)
	}
	top := zeroMatrix(s + guardBits)
	surplus := uint(max(0, b.bitLen()-s-guardBits))
	for i := range b {
		for j := range b[i] {
			top[i][j].Rsh(&b[i][j], surplus)
		}
	}
	half := (s/leafBits + 1) / 2 * leafBits
	u, stopped = top.squeeze(ctx, half)
	if stopped || ctx.Err() != nil {
		return u, true
	}
	top = u.times(top, half)
	for i := range top {
		for j := 1; j < dimension; j++ { // only the ratios of the columns matter
			top[i][j].Lsh(&top[i][j], uint(half))
		}
	}
	rest, stopped := top.squeeze(ctx, s-half)
	return rest.times(u, 0), stopped
}

func (b *matrix) bitLen() (longest int) {
	for i := range b {
		for j := range b[i] {
			longest = max(longest, b[i][j].BitLen())
		}
	}
	return longest
}

// times is b·other, with room for so many more bits in each entry.
func (b *matrix) times(other *matrix, room int) *matrix {
	product := zeroMatrix(b.bitLen() + other.bitLen() + room)
	var term big.Int
	for i := range b {
		for j := range b[i] {
			for t := range other {
				product[i][j].Add(&product[i][j], bigmath.Mul(&term, &b[i][t], &other[t][j]))
			}
		}
	}
	return product
}

type vector [dimension]float64

func (v *vector) dot(w *vector) (sum float64) {
	for i := range v {
		sum += v[i] * w[i]
	}
	return sum
}

func (v *vector) subtract(q float64, w *vector) {
	for i := range v {
		v[i] -= q * w[i]
	}
}

// squeezeFloats is squeeze by the method of Lenstra, Lenstra and Lovász. Rounding can only make the
// basis a worse one: u stays exact, because it stops before an entry outgrows a float64.
func (b *matrix) squeezeFloats(s int) (*matrix, bool) {
	var rows, u, normal [dimension]vector // normal[i] is the part of rows[i] at right angles to those before it
	var squares vector                    // of the lengths of those parts
	var entry big.Int
	surplus := uint(max(0, b.bitLen()-62))
	for i := range b {
		for j := range b[i] {
			rows[i][j] = float64(entry.Rsh(&b[i][j], surplus).Int64())
		}
		rows[i][0], u[i][i] = math.Ldexp(rows[i][0], -s), 1
	}
	i := 0
	for turns := 0; i < dimension && turns < 100*leafBits; turns++ {
		row, change, last := rows[i], u[i], 0.0 // last is the square of its part along normal[i−1]
		exact := true
		for j := i - 1; j >= 0; j-- {
			along := row.dot(&normal[j]) / squares[j]
			if q := math.RoundToEven(along); q != 0 {
				row.subtract(q, &rows[j])
				change.subtract(q, &u[j])
				along, exact = along-q, exact && change.dot(&change) < 1<<96
			}
			if j == i-1 {
				last = along * along * squares[j]
			}
		}
		if !exact {
			break
		}
		rows[i], u[i], normal[i] = row, change, row
		for j := range i {
			normal[i].subtract(normal[i].dot(&normal[j])/squares[j], &normal[j])
		}
		squares[i] = normal[i].dot(&normal[i])
		if i > 0 && squares[i]+last < 0.75*squares[i-1] {
			rows[i-1], rows[i], u[i-1], u[i] = rows[i], rows[i-1], u[i], u[i-1]
			i--
		} else {
			i++
		}
	}
	integers := zeroMatrix(0)
	for i := range u {
		for j, x := range u[i] {
			integers[i][j].SetInt64(int64(x))
		}
	}
	return integers, i < dimension || squares[0]*(1<<(2*gapBits)) < squares[1]
}
