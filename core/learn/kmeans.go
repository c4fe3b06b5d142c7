// Package learn holds the models that the learning policies are built from. Each gives the same
// result on every platform, and none depends on how objects happen to be numbered.
package learn

import (
	"math"
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/portable"
)

// kMeansRounds bounds the work on data that never quite settles.
const kMeansRounds = 100

// Cluster is a group of points.
type Cluster struct {
	Centroid []float64
	Size     int
}

// KMeans divides points into k clusters by Euclidean distance, and returns them largest first.
// It is Lloyd's algorithm from a seeded k-means++ start. With fewer than k distinct points there
// are fewer clusters.
func KMeans(points [][]float64, k int) []Cluster {
	if len(points) == 0 {
		return nil
	}
	clusters := seedClusters(points, k)
	home := make([]int, len(points))
	for round := range kMeansRounds {
		moved := round == 0
		for i, point := range points {
			nearest, _ := nearestCluster(clusters, point)
			moved, home[i] = moved || nearest != home[i], nearest
		}
		if !moved {
			break
		}
		recentre(clusters, points, home)
	}
	clusters = slices.DeleteFunc(clusters, func(c Cluster) bool { return c.Size == 0 })
	portable.Sort(clusters, func(a, b Cluster) int { return b.Size - a.Size })
	return clusters
}

// seedClusters draws each further centre with odds of its squared distance from the others.
func seedClusters(points [][]float64, k int) []Cluster {
	var random portable.Random
	clusters := []Cluster{{Centroid: slices.Clone(points[random.Below(len(points))])}}
	for len(clusters) < k {
		var chosen []float64
		total := 0.0
		for _, point := range points {
			_, distance := nearestCluster(clusters, point)
			if total += distance; float64(random.Float()*total) < distance {
				chosen = point
			}
		}
		if chosen == nil {
			break
		}
		clusters = append(clusters, Cluster{Centroid: slices.Clone(chosen)})
	}
	return clusters
}

func nearestCluster(clusters []Cluster, point []float64) (nearest int, squaredDistance float64) {
	squaredDistance = math.Inf(1)
	for i, cluster := range clusters {
		sum := 0.0
		for axis, x := range point {
			gap := x - cluster.Centroid[axis]
			sum += float64(gap * gap)
		}
		if sum < squaredDistance {
			nearest, squaredDistance = i, sum
		}
	}
	return nearest, squaredDistance
}

// recentre moves each centroid to the mean of its points. One with no points stays put.
func recentre(clusters []Cluster, points [][]float64, home []int) {
	for i := range clusters {
		clusters[i].Size = 0
	}
	for i, point := range points {
		cluster := &clusters[home[i]]
		if cluster.Size++; cluster.Size == 1 {
			clear(cluster.Centroid)
		}
		for axis, x := range point {
			cluster.Centroid[axis] += x
		}
	}
	for _, cluster := range clusters {
		for axis := range cluster.Centroid {
			cluster.Centroid[axis] /= float64(max(1, cluster.Size))
		}
	}
}
