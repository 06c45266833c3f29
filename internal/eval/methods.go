package eval

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/method/brackets"
	"github.com/quadl/quadl/internal/method/classno"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/method/general"
	"github.com/quadl/quadl/internal/method/hecke"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// Method names a way to compute a value.
type Method string

// The methods that can be forced.
const (
	Auto       Method = "auto"
	Brackets   Method = "brackets"
	Closed     Method = "closed"
	Euler      Method = "euler"
	Bernoulli  Method = "bernoulli"
	Approx     Method = "approx"
	Hecke      Method = "hecke"
	Count      Method = "count"
	ClassGroup Method = "classgroup"
	Certified  Method = "certified"
)

// An entry describes one method. Asked for a plan, the method gives its cost, or an error outside its range.
type entry struct {
	name Method
	// basis is the mathematics that the method rests on. Methods with different bases are independent checks of each other.
	basis     string
	automatic func(arith.Discriminant, arith.Weight) bool // where Auto considers it
	unchecked bool                                        // eval compares its values with a short Euler product
	quadratic quadraticPlanner
	character func(job.Job, *dirichlet.Character, arith.Weight) (method.Plan[cyclo.Element], error) // nil if it needs χ_D
}

var methods = []*entry{
	{name: Brackets, basis: "bracket sums", automatic: beyondUnits, quadratic: familyPlan},
	{name: Closed, basis: "bracket sums", automatic: fromWeight2, quadratic: closedPlan},
	{name: Euler, basis: "Euler product", automatic: fromWeight2, quadratic: stateless(euler.Plan), character: general.Euler.Plan},
	{name: Bernoulli, basis: "power sums", automatic: extraUnits, unchecked: true, quadratic: stateless(general.Bernoulli.QuadraticPlan), character: general.Bernoulli.Plan},
	{name: Approx, basis: "theta function", automatic: never, unchecked: true, quadratic: stateless(general.Approx.QuadraticPlan), character: general.Approx.Plan},
	{name: Hecke, basis: "Hilbert modular forms", automatic: never, unchecked: true, quadratic: stateless(hecke.Plan), character: hecke.CharacterPlan},
	{name: Count, basis: "reduced forms", automatic: classNumber, quadratic: stateless(classno.CountPlan)},
	{name: ClassGroup, basis: "class group", automatic: slowToCount, quadratic: stateless(classno.SearchPlan)},
	{name: Certified, basis: "class group", automatic: classNumber, quadratic: stateless(classno.CertifiedPlan)},
}

// extraUnits is k = 1 for Q, Q(√−3) and Q(√−4), where the value is a fraction and not the class number.
func extraUnits(d arith.Discriminant, k arith.Weight) bool  { return k == 1 && d.Abs() <= 4 }
func beyondUnits(d arith.Discriminant, k arith.Weight) bool { return !extraUnits(d, k) }
func classNumber(d arith.Discriminant, k arith.Weight) bool { return k == 1 && d.Abs() > 4 }
func slowToCount(d arith.Discriminant, k arith.Weight) bool { return k == 1 && d < -classno.SearchFrom }
func fromWeight2(_ arith.Discriminant, k arith.Weight) bool { return k > 1 }
func never(arith.Discriminant, arith.Weight) bool           { return false }

type quadraticPlanner func(Request, arith.Discriminant, arith.Weight) (method.Plan[*big.Rat], error)

// stateless adapts a method that needs only the job.
func stateless(plan func(job.Job, arith.Discriminant, arith.Weight) (method.Plan[*big.Rat], error)) quadraticPlanner {
	return func(r Request, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
		return plan(r.Job, d, k)
	}
}

func familyPlan(r Request, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
	return r.Evaluator.brackets.Plan(r.Job, d, k, r.choice())
}

func closedPlan(r Request, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
	return r.Evaluator.brackets.ClosedPlan(r.Job, d, k)
}

// choice is the bracket sums that the request allows.
func (r Request) choice() brackets.Choice {
	return brackets.Choice{Families: r.Method == Auto || r.Method == Brackets, Closed: r.Method == Auto || r.Method == Closed, Level: r.Level}
}

// Methods lists the names that ParseMethod takes.
func Methods() []Method {
	names := []Method{Auto}
	for _, m := range methods {
		names = append(names, m.name)
	}
	return names
}

// ParseMethod reads a method's name.
func ParseMethod(name string) (Method, error) {
	if Method(name) != Auto && !slices.ContainsFunc(methods, func(m *entry) bool { return m.name == Method(name) }) {
		return Auto, fault.Input("unknown method %q: use one of %v", name, Methods())
	}
	return Method(name), nil
}
