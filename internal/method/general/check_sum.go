package general

import "math"

// A roughTerm is a smooth function of n ≥ 1, which is also given x = πtn²/F.
type roughTerm func(n, x float64) float64

// A roughSum is a sum over n in float64, by class.
type roughSum struct {
	order   int
	classes []int // those with a term
	sums    []float64
	norm    float64 // the Euclidean norm of the terms
}

// twisted is Σ χ^j(n)·term(n).
func (s roughSum) twisted(j int) (sum complex128) {
	for i, class := range s.classes {
		sum += complex(s.sums[i], 0) * rootOfUnity(class*j, s.order)
	}
	return sum
}

func checkTerms(q problem, t float64) uint64 {
	return uint64(math.Sqrt(checkExponent/(q.rate()*t))) + 2
}

// sum adds up the term by class. On a run of numbers that is short against both n and √(F/t), the term is
// taken from the parabola through three of its values, which errs by under 10^−9 of the term's scale.
func (r *rough) sum(t float64, term roughTerm) (roughSum, error) {
	const batch, shortness = windowLength, 512
	last, rate, order := checkTerms(r.problem, t), r.rate()*t, r.Chi.Order()
	classes, err := r.work.classes(last)
	if err != nil {
		return roughSum{}, err
	}
	at := func(n float64) float64 { return term(n, rate*n*n) }
	sums, squares := make([][]float64, r.Threads), make([]float64, r.Threads)
	windows := make([]*window, r.Threads)
	err = r.each(ceilDiv(last, batch), roughSumSeconds(r.problem), func(worker int, index uint64) {
		if sums[worker] == nil {
			sums[worker] = make([]float64, order+1, order+9) // the first is for the n of no class
			windows[worker] = newWindow(r.Chi, classes)
		}
		byClass, square, end := sums[worker], 0.0, min(last, (index+1)*batch)+1
		for n := index*batch + 1; n < end; {
			count := min(min(n, last/8)/shortness+1, end-n)
			value, slope, bend := at(float64(n)), 0.0, 0.0
			if count > 1 {
				half := float64(count) / 2
				middle, far := at(float64(n)+half), at(float64(n+count))
				slope, bend = (4*middle-3*value-far)/(2*half), (far-2*middle+value)/(2*half*half)
			}
			for i, class := range windows[worker].at(n, count, end) {
				byClass[class+1] += value + float64(i)*(slope+float64(i)*bend)
			}
			n += count
			square += float64(count) * value * value
		}
		squares[worker] += square
	})
	result := roughSum{order: order}
	for worker, byClass := range sums {
		result.norm += squares[worker]
		for place, y := range byClass {
			if y != 0 && place > 0 {
				result.classes, result.sums = append(result.classes, place-1), append(result.sums, y)
			}
		}
	}
	// The squares include the n of no class, whose share is 1 − φ(F)/F.
	result.norm = math.Sqrt(result.norm * float64(r.Chi.Totient()) / float64(r.Chi.Conductor()))
	return result, err
}
