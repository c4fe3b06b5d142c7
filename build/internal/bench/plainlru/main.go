// Command plainlru is the benchmark's peer where there is no libCacheSim: an LRU made of a map and
// a list. It takes an oracle-general file and some sizes, and prints the hits at each.
package main

import (
	"bufio"
	"container/list"
	"encoding/binary"
	"fmt"
	"io"
	"log"
	"os"
	"runtime"
	"strconv"
	"sync"
)

type object struct {
	id   uint64
	size int64
}

func main() {
	var replays sync.WaitGroup
	cores := make(chan struct{}, runtime.NumCPU())
	for _, size := range os.Args[2:] {
		capacity, err := strconv.ParseInt(size, 10, 64)
		if err != nil {
			log.Fatal(err)
		}
		cores <- struct{}{}
		replays.Go(func() {
			defer func() { <-cores }()
			file, err := os.Open(os.Args[1])
			if err != nil {
				log.Fatal(err)
			}
			defer file.Close()
			fmt.Println(capacity, replay(bufio.NewReader(file), capacity))
		})
	}
	replays.Wait()
}

func replay(trace io.Reader, capacity int64) (hits int) {
	order, index, used := list.New(), map[uint64]*list.Element{}, int64(0)
	record := make([]byte, 24)
	for {
		if _, err := io.ReadFull(trace, record); err != nil {
			return hits
		}
		o := object{binary.LittleEndian.Uint64(record[4:]), int64(binary.LittleEndian.Uint32(record[12:]))}
		if element, hit := index[o.id]; hit {
			hits++
			order.MoveToBack(element)
		} else if o.size <= capacity {
			for used += o.size; used > capacity; {
				victim := order.Remove(order.Front()).(object)
				delete(index, victim.id)
				used -= victim.size
			}
			index[o.id] = order.PushBack(o)
		}
	}
}
