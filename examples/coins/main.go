// Coins finds the least amount that coins of 6, 9 and 20 pay in exactly ten ways.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/matrix"
)

// payments is the system of the numbers of coins that make up an amount.
func payments(coins []int64, amount int64) (*inequalities.System, error) {
	total := inequalities.System{A: matrix.AsRow(matrix.RatVector(coins...)), B: matrix.RatVector(amount), Equations: []int{0}}
	return total.NonNegative()
}

func leastAmount(ctx context.Context, coins []int64, ways int64) (int64, error) {
	for amount := int64(0); ; amount++ {
		system, err := payments(coins, amount)
		if err != nil {
			return 0, err
		}
		if count, err := inequalities.CountIntegerPoints(ctx, system, nil); err != nil || count.Int64() == ways {
			return amount, err
		}
	}
}

func main() {
	ctx, coins := context.Background(), []int64{6, 9, 20}
	amount, err := leastAmount(ctx, coins, 10)
	if err != nil {
		log.Fatal(err)
	}
	system, err := payments(coins, amount)
	if err != nil {
		log.Fatal(err)
	}
	for n, err := range inequalities.IntegerPoints(ctx, system, nil) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d = %2d x %d + %2d x %d + %d x %d\n", amount, n[0], coins[0], n[1], coins[1], n[2], coins[2])
	}
}
