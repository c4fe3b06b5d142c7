package policy_test

import (
	"fmt"
	"log"

	"github.com/hitpoint-cache/hitpoint/core/policy"
)

func ExampleParse() {
	spec, err := policy.Parse("hp:max=3")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(spec.Canonical())

	_, err = policy.Parse("hp:max=0")
	fmt.Println(err)
	// Output:
	// hp:evict=50:max=3:day=1:week=0:month=0:group=host
	// policy "hp:max=0": max must be a whole number from 1 to 100, not "0"
}
