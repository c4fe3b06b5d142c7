package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

// The paper's eleven features. Each is worked out from the past alone.
const (
	// featureURL is the paper's random integer for a URL: the top of its hash.
	featureURL = iota
	// featureTime is the UTC time of day, as a date seen in training never comes again.
	featureTime
	featureElapsed
	featureSize
	featureFrequency
	// featureWindowFrequency counts requests since the object last went a whole window without one.
	featureWindowFrequency
	// featureRecency is the time since the object's last request.
	featureRecency
	featureType
	// featureTimeSpent is how long a client last paused after asking for the object.
	featureTimeSpent
	// featureMean is the mean time between the object's requests.
	featureMean
	// featureInternal counts the embedded objects that followed the page's last request.
	featureInternal
	featureCount
)

var featureNames = [featureCount]string{
	"URL id", "time", "elapsed time", "size", "frequency", "frequency within the window",
	"recency", "type", "time spent", "mean", "internal requests",
}

const (
	// historyHorizon is the number of requests for which a non-resident's past is kept.
	historyHorizon = 1 << 14
	// unseen is the recency and the mean of an object's first request: longer than any real gap.
	unseen = 1e18
)

// requestHistory keeps what the features need.
type requestHistory struct {
	view     *cache.View
	window   int64
	requests int64
	objects  []objectPast
	clients  []clientPast
}

type objectPast struct {
	// latest counts requests. It is 0 for an object that has had none.
	latest              int64
	firstTime, lastTime int64
	timeSpent           int64
	// example is the number of the example made of the latest request, or 0.
	example                              int64
	frequency, windowFrequency, internal uint32
}

type clientPast struct {
	object, page cache.ID
	time         int64
}

// forgotten needs no sweep, and also holds for an ID that has been given to another object.
func (h *requestHistory) forgotten(id cache.ID) bool {
	latest := h.objects[id].latest
	return latest == 0 || h.requests-latest > historyHorizon && !h.view.Resident(id)
}

// adopt keeps a forgotten past, which may be another object's, from coming back with a resident.
func (h *requestHistory) adopt(id cache.ID) {
	if past := cache.At(&h.objects, id); h.requests-past.latest > historyHorizon {
		*past = objectPast{}
	}
}

// add takes in a request and fills in its features. It returns the object's past, whose example
// is still that of the request before.
func (h *requestHistory) add(r *cache.Request, features *[featureCount]float64) *objectPast {
	h.requests++
	past, client := cache.At(&h.objects, r.ID), cache.At(&h.clients, cache.ID(r.Client))
	if client.object != cache.None {
		h.objects[client.object].timeSpent = r.Time - client.time
	}
	recency, mean := unseen, unseen
	if h.forgotten(r.ID) {
		*past = objectPast{firstTime: r.Time}
	} else {
		recency, mean = float64(r.Time-past.lastTime), float64(r.Time-past.firstTime)/float64(past.frequency)
	}
	if recency > float64(h.window) {
		past.windowFrequency = 0
	}
	past.frequency++
	past.windowFrequency++
	past.latest, past.lastTime = h.requests, r.Time

	facts := h.view.Facts(r.ID)
	*features = [featureCount]float64{
		featureURL:             float64(facts.Hash >> 32),
		featureTime:            float64(r.Time - cache.Whole(r.Time, cache.Day)*cache.Day),
		featureElapsed:         float64(r.Delay),
		featureSize:            float64(r.Size),
		featureFrequency:       float64(past.frequency),
		featureWindowFrequency: float64(past.windowFrequency),
		featureRecency:         recency,
		featureType:            float64(facts.Type),
		featureTimeSpent:       float64(past.timeSpent),
		featureMean:            mean,
		featureInternal:        float64(past.internal),
	}

	client.object, client.time = r.ID, r.Time
	if facts.Type == cache.HTML {
		client.page, past.internal = r.ID, 0
	} else if client.page != cache.None {
		h.objects[client.page].internal++
	}
	return past
}

func (h *requestHistory) remembered(object func(cache.ID)) {
	for id := range h.objects {
		if !h.forgotten(cache.ID(id)) {
			object(cache.ID(id))
		}
	}
	for _, client := range h.clients {
		if client.object != cache.None {
			object(client.object)
		}
		if client.page != cache.None {
			object(client.page)
		}
	}
}

func (h *requestHistory) state(c *cache.Codec) {
	cache.Int(c, &h.requests)
	cache.Slice(c, &h.objects, func(past *objectPast) {
		cache.Each(c, &past.latest, &past.firstTime, &past.lastTime, &past.timeSpent, &past.example)
		cache.Each(c, &past.frequency, &past.windowFrequency, &past.internal)
	})
	cache.Slice(c, &h.clients, func(client *clientPast) {
		h.view.Known(c, &client.object)
		h.view.Known(c, &client.page)
		cache.Int(c, &client.time)
	})
}
