package result

import (
	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/wire"
)

// Complex is a complex number whose parts have been rounded already.
type Complex quadl.Complex

func (Complex) Kind() Kind { return Kind{Name: "complex"} }

func (z Complex) Print(to Record) error { return to.text(quadl.Complex(z).String()) }

func (z Complex) AppendJSON(dst []byte) []byte {
	return append(dst, wire.Text(quadl.Complex(z).String())...)
}
