package live

import (
	"math/bits"

	"github.com/hitpoint-cache/hitpoint/internal/resource"
)

var noSecret [2]uint64

// hash is the simulator's hash of a URL, unless there is a secret. Anyone could test guesses
// against the plain hash, so a recording carries a keyed one, and the secret stays on the device.
func hash(url string, secret [2]uint64) uint64 {
	if secret == noSecret {
		return resource.Hash(url)
	}
	return sipHash(resource.Hash(url), secret)
}

// sipHash is SipHash-2-4 of one little-endian word. The standard library's keyed hashes either
// cannot be saved or would add a tenth to the core's size.
func sipHash(word uint64, key [2]uint64) uint64 {
	v0, v1 := key[0]^0x736f6d6570736575, key[1]^0x646f72616e646f6d
	v2, v3 := key[0]^0x6c7967656e657261, key[1]^0x7465646279746573
	rounds := func(n int) {
		for range n {
			v0, v2 = v0+v1, v2+v3
			v1, v3 = bits.RotateLeft64(v1, 13)^v0, bits.RotateLeft64(v3, 16)^v2
			v0 = bits.RotateLeft64(v0, 32)
			v2, v0 = v2+v1, v0+v3
			v1, v3 = bits.RotateLeft64(v1, 17)^v2, bits.RotateLeft64(v3, 21)^v0
			v2 = bits.RotateLeft64(v2, 32)
		}
	}
	const lengthBlock = 8 << 56
	for _, block := range [...]uint64{word, lengthBlock} {
		v3 ^= block
		rounds(2)
		v0 ^= block
	}
	v2 ^= 0xff
	rounds(4)
	return v0 ^ v1 ^ v2 ^ v3
}
