package serve

import (
	"encoding/json"
	"fmt"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/wire"
)

// many applies the op that is its first arg to each list of args that follows. The results are its
// rows, in order. It ends with the first error, unless refused rows are to be skipped.
func many(c *call, k catalog.Call, args []wire.Value) error {
	name, found := firstName(args)
	if !found {
		return fault.Input(`many takes an op and then a list of args for each value, as in ["L",[5,2],[-23,3]]`)
	}
	items := args[1:]
	return c.writeItems(k, name, int64(len(items)), func(i int64) wire.Value { return items[i] })
}

// writeItems writes the result of an op for each of so many lists of args.
func (c *call) writeItems(k catalog.Call, name string, count int64, itemAt func(int64) wire.Value) error {
	op, err := findOperation(name, c.options)
	if err != nil {
		return err
	}
	if op == nil {
		return fault.Input("many needs an op that has one result, such as L, and not %.40q", name)
	}
	k.Refuse = func(t catalog.Task, cause error) error {
		if c.options.skipRefused {
			return c.writeRefusal(failure(cause))
		}
		return fmt.Errorf("%s: %w", t.Name(), cause)
	}
	return k.Each(func(yield func(catalog.Task) bool) {
		for i := range count {
			item := itemAt(i)
			if !yield(catalog.Task{
				Name:   func() string { return fmt.Sprintf("%s%.80s", name, item) },
				Answer: func(k catalog.Call) error { return c.writeItem(k, op, item) },
				From:   float64(i) / float64(count), To: float64(i+1) / float64(count),
			}) {
				return
			}
		}
	})
}

func (c *call) writeItem(k catalog.Call, op operation, item wire.Value) error {
	var args []wire.Value
	if json.Unmarshal(item, &args) != nil {
		return fault.Input("expected a list of args, but got %.40s", item)
	}
	row, err := op(c, k, args)
	if err == nil {
		_, err = k.Out.Write(append(row, ','))
	}
	return err
}

// firstName is the first arg, if that is a string.
func firstName(args []wire.Value) (name string, found bool) {
	found = len(args) > 0 && json.Unmarshal(args[0], &name) == nil
	return name, found
}
