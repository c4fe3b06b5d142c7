package cache_test

import (
	"fmt"
	"log"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
)

// A cache decides what to keep. Its caller numbers the objects and stores their bodies.
func Example() {
	spec, err := policy.Parse("lru")
	if err != nil {
		log.Fatal(err)
	}
	c := cache.New(cache.Config{Capacity: 250, Evicted: func(id cache.ID) { fmt.Println("delete", id) }}, spec.New)
	for _, id := range []cache.ID{1, 2, 1, 3} {
		if !c.Access(&cache.Request{ID: id, Size: 100}) && c.Resident(id) {
			fmt.Println("store", id)
		}
	}
	fmt.Println(c.Counts.Hits, "hit,", c.Used, "bytes used")
	// Output:
	// store 1
	// store 2
	// delete 2
	// store 3
	// 1 hit, 200 bytes used
}
