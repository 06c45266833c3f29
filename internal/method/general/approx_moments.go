package general

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// moments are the sums M_j = Σ i^j over the numbers n + i of a block of width w = 2^shift, for each class. The powers of
// one i lie side by side in one long integer, in fields too wide for a sum to overflow, so that a
// single addition updates every M_j.
type moments struct {
	shift   int
	offsets []int      // field j is the words from offsets[j] to offsets[j+1]
	powers  []big.Word // a row of fields for each i < 2^shift
	byClass []big.Int
	present []int     // the classes met in the block
	signed  []big.Int // for a real χ, the M_j of class 0 less those of class 1

	dense  bool    // gatherDense serves
	whole  big.Int // the sum of all the rows
	listed []int32

	moment, product, sum big.Int
}

func newMoments(chi *dirichlet.Character) *moments {
	order := chi.Order()
	return &moments{byClass: make([]big.Int, order, order+2), dense: order == 2 && chi.Totient() > chi.Conductor()/4*3}
}

func (m *moments) listPowers(shift, degree int) {
	m.shift, m.offsets = shift, []int{0}
	for j := range degree + 1 {
		m.offsets = append(m.offsets, m.offsets[j]+(j+1)*shift/64+1)
	}
	length := m.offsets[degree+1]
	m.powers = make([]big.Word, length<<shift)
	var base big.Int
	power, next := new(big.Int), new(big.Int)
	for i := range 1 << shift {
		base.SetInt64(int64(i))
		power.SetInt64(1)
		for _, offset := range m.offsets[:degree+1] {
			copy(m.powers[i*length+offset:], power.Bits())
			power, next = next.Mul(power, &base), power
		}
	}
	if m.dense {
		m.listed = make([]int32, 1<<shift)
		m.whole.SetInt64(0)
		for row := range slices.Chunk(m.powers, length) {
			m.whole.Add(&m.whole, new(big.Int).SetBits(row))
		}
	}
}

// gather finds M_0, …, M_degree from the classes of at most 2^shift consecutive numbers.
func (m *moments) gather(classes []int32, shift, degree int) {
	if shift != m.shift || degree+2 > len(m.offsets) {
		m.listPowers(shift, degree+degree/8+1)
	}
	for _, class := range m.present {
		m.byClass[class].SetInt64(0)
	}
	m.present = m.present[:0]
	length, used := m.offsets[len(m.offsets)-1], m.offsets[degree+1]
	if m.dense && len(classes) == 1<<shift {
		m.gatherDense(classes, length, used)
		m.mergeSigns(degree)
		return
	}
	var row big.Int
	for i, class := range classes {
		if class == dirichlet.NoClass {
			continue
		}
		sum := &m.byClass[class]
		if sum.Sign() == 0 {
			m.present = append(m.present, int(class))
		}
		sum.Add(sum, row.SetBits(m.powers[i*length:][:used]))
	}
	if len(m.byClass) == 2 {
		m.mergeSigns(degree)
	}
}

// gatherDense is gather for a whole block and a real χ that is seldom 0. It skips the numbers of class 1, whose
// moments are what the others leave of the whole.
func (m *moments) gatherDense(classes []int32, length, used int) {
	count := 0
	for i, class := range classes { // a branch on the class would be mispredicted half the time
		m.listed[count] = int32(2*i) - class // 2i for class 0, and 2i+1 for no class
		count += int(1 - (class+1)>>1)
	}
	var row big.Int
	for _, entry := range m.listed[:count] {
		sum := &m.byClass[entry&1]
		sum.Add(sum, row.SetBits(m.powers[int(entry>>1)*length:][:used]))
	}
	whole, minus := m.whole.Bits(), &m.byClass[1]
	minus.Sub(row.SetBits(whole[:min(used, len(whole))]), minus.Add(minus, &m.byClass[0]))
	m.present = append(m.present, 0, 1)
}

// field sets moment to the M_j of a class, without copying.
func (m *moments) field(moment *big.Int, class, j int) *big.Int {
	words := m.byClass[class].Bits()
	return moment.SetBits(words[min(m.offsets[j], len(words)):min(m.offsets[j+1], len(words))])
}

// mergeSigns halves the products of a real χ.
func (m *moments) mergeSigns(degree int) {
	if len(m.signed) <= degree {
		m.signed = make([]big.Int, len(m.offsets))
	}
	var plus, minus big.Int
	for j := range degree + 1 {
		m.signed[j].Sub(m.field(&plus, 0, j), m.field(&minus, 1, j))
	}
}

// addProducts adds Σ_j terms[j]·M_j/w^j, the polynomial's sum over a class, to the sum of each
// class. Its own rounding is under 2 ulps.
func (m *moments) addProducts(sums []big.Int, terms []*fixed) {
	if len(m.byClass) == 2 {
		m.addPolynomial(&sums[0], terms, func(j int) *big.Int { return &m.signed[j] })
		return
	}
	for _, class := range m.present {
		m.addPolynomial(&sums[class], terms, func(j int) *big.Int { return m.field(&m.moment, class, j) })
	}
}

func (m *moments) addPolynomial(total *big.Int, terms []*fixed, moment func(j int) *big.Int) {
	m.sum.SetInt64(0)
	for len(terms) > 0 && terms[len(terms)-1].mid.Sign() == 0 {
		terms = terms[:len(terms)-1]
	}
	for j := len(terms) - 1; j >= 0; j-- {
		m.sum.Rsh(&m.sum, uint(m.shift))
		m.sum.Add(&m.sum, bigmath.Mul(&m.product, &terms[j].mid, moment(j)))
	}
	total.Add(total, &m.sum)
}
