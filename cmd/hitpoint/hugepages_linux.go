package main

import (
	"runtime"
	"syscall"
)

// preferHugePages asks for huge pages for the next bytes of the heap. Most distributions give them
// only on request, and Go makes none. A long trace then takes a few page faults and not tens of
// thousands, and its tables stay within the processor's TLB.
//
// The block is never touched, so it takes no memory. Once it is freed, Go allocates from its addresses.
func preferHugePages(bytes int64) {
	syscall.Madvise(make([]byte, min(bytes, int64(^uint(0)>>3))), syscall.MADV_HUGEPAGE) // only a hint
	runtime.GC()
}
