package general

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// recursion finds B_n(χ) for n = …, k−2, k from the half sums Q_m = Σ_{0<r<F/2} χ(r) r^m (Section 2.2):
//
//	(2^n − η) B_n = −n 2^(n−1) Q_(n−1) − Σ_{1≤j<n/2} C(n,2j) (2^(n−1−2j) − η) F^(2j) B_(n−2j),
//
// where η = χ̄(2). It works with the algebraic integers F·B_n.
type recursion struct{ problem }

// applies requires F > 1, that r² fits a word for r < F/2, and that all the sums fit 256 MB.
func (r recursion) applies() bool {
	conductor := r.Chi.Conductor()
	return conductor > 1 && conductor < 1<<33 && float64(r.Chi.Order())*float64(r.K)*valueBits(r.problem) < 1<<31
}

func (r recursion) unitSeconds() float64 {
	words := float64(r.K) * math.Log2(float64(r.Chi.Conductor())) / 128
	return recursionUnitSeconds + float64((r.K+1)/2)*(recursionPowerSeconds+words*recursionWordSeconds)
}

// stepsSeconds is the cost of all the steps from the half sums to B_k(χ).
func (r recursion) stepsSeconds() float64 {
	k, u, size := float64(r.K), float64(r.Chi.Order()), valueBits(r.problem)/2
	binomialSums := k * k / 8 * (allocationSeconds + float64(cyclo.Degree(r.Chi.Order()))*(5*addSeconds(size)+mulSeconds(size, k/2)))
	division := 2*u*u*addSeconds(size+u*k/4) + 2*u*mulSeconds(size, u*k/2) + u*recursionClassSeconds + 4*cyclo.ReduceCost(r.Chi.Order(), size).Seconds
	return binomialSums + (k+1)/2*division
}

func (r recursion) cost(j job.Job) job.Cost {
	k, u, bits := float64(r.K), float64(r.Chi.Order()), valueBits(r.problem)
	halfSums := float64(j.Threads+1) * (u + 1) * (k + 1) / 2 * cyclo.IntBytes(k*math.Log2(float64(r.Chi.Conductor()))/2)
	values := ((k+1)/2 + 4) * u * cyclo.IntBytes(bits+u*k)
	return job.Cost{Seconds: unitCount(r.problem) * r.unitSeconds(), Bytes: halfSums}.Plus(j.Serial(job.Cost{Seconds: r.stepsSeconds(), Bytes: values}))
}

func (r recursion) numerators(w *work) ([]*big.Int, error) {
	w.Explain("bernoulli: the recursion in k, from power sums over %.0f residues", unitCount(r.problem))
	halfSums, err := r.halfSums(w)
	if err != nil {
		return nil, err
	}
	var values [][]*big.Int // F·B_n for n = 1 or 2, …, k
	for i, halfSum := range halfSums {
		next, err := r.step(w, int(r.K)-2*(len(halfSums)-1-i), halfSum, values)
		if err != nil {
			return nil, err
		}
		values = append(values, next)
		w.spentAlone(r.stepsSeconds() * float64(2*i+1) / float64(len(halfSums)*len(halfSums)))
	}
	return fromBernoulli(w, values[len(values)-1], new(big.Int).SetUint64(r.Chi.Conductor()))
}

// step is F·B_n, from Q_(n−1) by class, which it consumes, and the earlier values.
func (r recursion) step(w *work, n int, halfSum []*big.Int, earlier [][]*big.Int) ([]*big.Int, error) {
	order, conductor := r.Chi.Order(), new(big.Int).SetUint64(r.Chi.Conductor())
	square := new(big.Int).Mul(conductor, conductor)
	plain, doubled := cyclo.Zeros(order), cyclo.Zeros(order) // the sum over j, split into its terms with η and with 2^(m−1)
	var term, product big.Int
	m := 2 - n%2
	binomial := new(big.Int).Binomial(int64(n), int64(m))
	for _, value := range earlier { // Horner's rule in F², with m = n − 2j
		if err := w.Err(); err != nil {
			return nil, err
		}
		for i, b := range value {
			term.Mul(b, binomial)
			plain[i].Mul(product.Add(plain[i], &term), square)
			doubled[i].Mul(product.Add(doubled[i], term.Lsh(&term, uint(m-1))), square)
		}
		nextBinomial(binomial, n, m)
		m += 2
	}
	factor := new(big.Int).Mul(conductor, big.NewInt(int64(-n)))
	factor.Lsh(factor, uint(n-1))
	right := halfSum
	for i, c := range right {
		c.Sub(product.Mul(c, factor), doubled[i])
	}
	two := r.Chi.Class(2)
	if two == dirichlet.NoClass {
		return reduceAndDivide(w, right, term.Lsh(big.NewInt(1), uint(n)))
	}
	for i, c := range right { // η = z^(−two) moves the coefficient i + two to i
		c.Add(c, plain[(i+two)%order])
	}
	// With y = 2^n and η^u = 1, 1/(y − η) = Σ_{i<u} y^(u−1−i) η^i/(y^u − 1).
	quotient := cyclo.Zeros(order)
	for i, c := range quotient {
		if err := w.Err(); err != nil {
			return nil, err
		}
		for power := range order {
			c.Add(c.Lsh(c, uint(n)), right[(i+power*two)%order])
		}
	}
	return reduceAndDivide(w, quotient, powerOfTwoLessOne(n*order))
}

// halfSums are Q_m by class, for m = 0 or 1, …, k−3, k−1.
func (r recursion) halfSums(w *work) ([][]*big.Int, error) {
	// A class's row holds its sums side by side: each has the words of (F/2)^m and one more.
	order, rBits := r.Chi.Order(), bitLength(r.Chi.Conductor()/2)
	var lengths []int
	rowLength := 0
	for m := int(r.K-1) % 2; m < int(r.K); m += 2 {
		lengths = append(lengths, max(1, (m*rBits+63)/64))
		rowLength += lengths[len(lengths)-1] + 1
	}
	const cacheLine = 8
	rows := make([][]big.Word, w.Threads)
	err := eachUnit(w, r.unitSeconds(), func(worker int, batch []dirichlet.Unit) {
		if rows[worker] == nil {
			rows[worker] = make([]big.Word, (order+1)*rowLength+cacheLine)
		}
		power := rows[worker][order*rowLength:]
		for _, unit := range batch {
			first, factor := uint(unit.R), uint(unit.R*unit.R)
			if r.K.Odd() {
				first = 1
			}
			addPowers(rows[worker][unit.Class*rowLength:], power, lengths, first, factor)
		}
	})
	if err != nil {
		return nil, err
	}
	sums := make([][]*big.Int, len(lengths))
	offset := 0
	for i, length := range lengths {
		sums[i] = cyclo.Zeros(order)
		for class, sum := range sums[i] {
			for _, row := range rows {
				if row != nil {
					sum.Add(sum, new(big.Int).SetBits(row[class*rowLength+offset:][:length+1]))
				}
			}
		}
		offset += length + 1
	}
	return sums, nil
}

// addPowers adds first·factor^i to the i-th sum of the row. The i-th power fits lengths[i] words,
// which rise from 1 by at most 1 at a time; power is scratch space.
func addPowers(row, power []big.Word, lengths []int, first, factor uint) {
	power[0] = big.Word(first)
	for _, length := range lengths {
		sum, words := row[:length+1], power[:length]
		var sumCarry, productCarry uint
		for i, word := range words { // adds this power while making the next
			total, overflow := bits.Add(uint(sum[i]), uint(word), sumCarry)
			hi, lo := bits.Mul(uint(word), factor)
			lo, carry := bits.Add(lo, productCarry, 0)
			productCarry, _ = bits.Add(hi, 0, carry)
			sum[i], words[i], sumCarry = big.Word(total), big.Word(lo), overflow
		}
		sum[length] += big.Word(sumCarry)
		power[length] = big.Word(productCarry)
		row = row[length+1:]
	}
}
