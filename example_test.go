package quadl_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"

	"github.com/quadl/quadl"
)

func Example() {
	e, err := quadl.OpenDefault()
	if err != nil {
		log.Fatal(err)
	}
	defer e.Close()
	value, err := e.L(context.Background(), 5, 2, quadl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(value.RatString())
	// Output: -2/5
}

func ExampleEvaluator_L_notFundamental() {
	e, ctx := quadl.New(), context.Background()
	_, err := e.L(ctx, 20, 2, quadl.Options{})
	fmt.Println(errors.Is(err, quadl.ErrInput))
	fmt.Println(e.L(ctx, 20, 2, quadl.Options{Field: true}))
	fmt.Println(e.L(ctx, 20, 2, quadl.Options{Imprimitive: true}))
	// Output:
	// true
	// -2/5 <nil>
	// -6/5 <nil>
}

func ExampleEvaluator_L_residue() {
	value, err := quadl.New().L(context.Background(), 1, 12, quadl.Options{Mod: big.NewInt(691)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("ζ(−11) mod 691 =", value.Num())
	// Output: ζ(−11) mod 691 = 0
}

func ExampleEvaluator_Zeta() {
	fmt.Println(quadl.New().Zeta(context.Background(), 5, 2, quadl.Options{}))
	// Output: 1/30 <nil>
}

func ExampleEvaluator_Cohen() {
	fmt.Println(quadl.New().Cohen(context.Background(), 2, 20, quadl.Options{}))
	// Output: -22/5 <nil>
}

func ExampleEvaluator_Character() {
	value, err := quadl.New().Character(context.Background(), 5, 2, 1, quadl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(value.Order, value.Coefficients)
	// Output: 4 [3/5 1/5]
}

func ExampleEvaluator_Coefficients() {
	fmt.Println(quadl.New().Coefficients(context.Background(), quadl.System{K: 2, N: "4"}, quadl.Options{}))
	// Output: [{0 -2/5}] <nil>
}

func ExampleEvaluator_Padic() {
	fmt.Println(quadl.New().Padic(context.Background(), 8, 3, 0, big.NewRat(1, 1), 8, quadl.Options{}))
	// Output: 5048 + O(3^8) <nil>
}

func ExampleEvaluator_Lambda() {
	fmt.Println(quadl.New().Lambda(context.Background(), -239, 3, 1, quadl.Options{}))
	// Output: 6 <nil>
}

func ExampleEvaluator_Lambdas() {
	for row, err := range quadl.New().Lambdas(context.Background(), -400, -3, 3, 1, quadl.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		if row.Lambda >= 4 {
			fmt.Println(row.D, row.Lambda)
		}
	}
	// Output:
	// -311 4
	// -239 6
}
