package learn

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestKMeansFindsKnownClusters(t *testing.T) {
	blobs := [][]float64{{50, 0}, {0, 0}, {0, 2}, {20, 90}, {2, 0}, {52, 3}, {2, 2}, {22, 94}, {54, 0}}
	for _, c := range []struct {
		name   string
		points [][]float64
		k      int
		want   []Cluster
	}{
		{"one cluster is the mean", [][]float64{{1, 9}, {2, 5}, {6, 1}}, 1, []Cluster{{[]float64{3, 5}, 3}}},
		{"three blobs, largest first", blobs, 3, []Cluster{{[]float64{1, 1}, 4}, {[]float64{52, 1}, 3}, {[]float64{21, 92}, 2}}},
		{"a chain with one stable split", [][]float64{{0}, {1}, {2}, {3}, {4}, {8}, {9}, {10}}, 2, []Cluster{{[]float64{2}, 5}, {[]float64{9}, 3}}},
		{"fewer distinct points than k", [][]float64{{7}, {4}, {4}}, 5, []Cluster{{[]float64{4}, 2}, {[]float64{7}, 1}}},
		{"no points", nil, 2, nil},
	} {
		if diff := cmp.Diff(c.want, KMeans(c.points, c.k)); diff != "" {
			t.Error(c.name, diff)
		}
	}
}
