package residue

// Clenshaw is the state of many sums Σ_j f_j·h_j, one for each index i, where
//
//	h_0 = 1,    h_{j+1} = (slope_j·T + intercept_j)·h_j + T²·h_{j−1}.
//
// Clenshaw's method takes j falling and needs no h_j: the sum is b_0, for
//
//	b_j = f_j + (slope_j·T + intercept_j)·b_{j+1} + T²·b_{j+2}.
//
// Here f_j is Factor times an entry of a list. Each step leaves Factor = 1 + Power for the next
// Power of a geometric series, and the caller may multiply more into it.
type Clenshaw struct {
	Factor              []Vec
	Power, Ratio, Spare []Vec // after the first step only Descend can read these
	T, Square           []Vec // from Load, as for Recur, and T·T; not read before the second and third steps
	B1, B2              []Vec // b_{j+1} and b_{j+2}, which are loose
	Known               int   // how many of these two there are so far
}

// Descend finds b_j, where f_j = Factor[i]·entries[index[i]], and moves on to j − 1.
func (r *Ring) Descend(c *Clenshaw, entries []Vec, index []uint32, slope, intercept *Vec) {
	if n := len(index); r.vector && n > 0 {
		descendVector(&r.constants, first(c.B2[:n]), first(c.B1[:n]), first(c.T[:n]), first(c.Square[:n]), slope, intercept,
			first(c.Factor[:n]), first(c.Power[:n]), first(c.Ratio[:n]), first(c.Spare[:n]), first(entries), len(entries), first(index), c.Known, n)
	} else {
		r.descendPortable(c, entries, index, slope, intercept)
	}
	c.B1, c.B2, c.Known = c.B2, c.B1, min(c.Known+1, 2)
}

// TakeFactors sets dst[i] to the loose value factor[i]·entries[index[i]], and moves factor and power on
// as Descend does. It is a first step of Clenshaw's method, which has no recurrence.
func (r *Ring) TakeFactors(dst, factor, power, ratio, entries []Vec, index []uint32) {
	c := Clenshaw{Factor: factor, Power: power, Ratio: ratio, B2: dst, B1: dst, T: dst, Square: dst, Spare: dst} // the last four are not used
	r.Descend(&c, entries, index, &r.one, &r.one)
}
