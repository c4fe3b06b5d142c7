package live

import "testing"

// The reference vectors of SipHash-2-4 have the key 00…0f, and for eight bytes the message 00…07.
func TestSipHashGivesTheReferenceValue(t *testing.T) {
	got := sipHash(0x0706050403020100, [2]uint64{0x0706050403020100, 0x0f0e0d0c0b0a0908})
	if want := uint64(0x93f5f5799a932462); got != want {
		t.Errorf("got %x, want %x", got, want)
	}
}
