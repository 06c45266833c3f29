package cusp

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
)

// polynomial is that of a, by rising degree, without the far longer integers of the eigenform. It is the
// characteristic polynomial of T = T_2, by the recurrence of Faddeev and LeVerrier:
//
//	M_0 = 1,    c_(d−t) = −tr(M_(t−1)·T)/t,    M_t = M_(t−1)·T + c_(d−t).
//
// By Cayley and Hamilton M_d = 0, which is the check.
func (s *space) polynomial(j job.Job, matrix []row) (row, error) {
	d := len(matrix)
	c, m := newRow(d+1), make([]row, d)
	c[d].SetInt64(1)
	for i := range m {
		m[i] = newRow(d)
		m[i][i].SetInt64(1)
	}
	for t := 1; t <= d; t++ {
		err := j.For(d, func(_, i int) error {
			m[i] = times(m[i], matrix)
			return nil
		})
		if err != nil {
			return nil, err
		}
		for i := range m {
			c[d-t].Sub(c[d-t], m[i][i])
		}
		c[d-t].Quo(c[d-t], big.NewInt(int64(t)))
		for i := range m {
			m[i][i].Add(m[i][i], c[d-t])
		}
	}
	for _, r := range m {
		if !equalRows(r, newRow(d)) {
			return nil, fault.Check("at k = %d, T_2 is no root of its characteristic polynomial; please report this", s.k)
		}
	}
	return c, s.refuseReducible(c)
}

const basisInstead = "so there is no one eigenform with c(m_1) = 1 to give: ask for the integer basis instead"

func (s *space) refuseReducible(polynomial row) error {
	if !irreducible(polynomial) {
		return fault.Input("at k = %d the polynomial of a appears to be reducible, %s", s.k, basisInstead)
	}
	return nil
}
