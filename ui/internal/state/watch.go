package state

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/ui/internal/engine"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
	"github.com/hitpoint-cache/hitpoint/ui/internal/watch"
)

// beat is the time that a playing story gives to each request.
const beat = 900 * time.Millisecond

// Watch is the view that steps through hp.
type Watch struct {
	// OnTrace says that the story is the start of the trace, and not the paper's example.
	OnTrace bool
	// Policy and Capacity are as they were typed. An empty Capacity is one that suits the story.
	Policy, Capacity string
	Playing          bool
	// position is 0 for the story's opening.
	position int
	// plays counts the times that playing began, so that the timer of an earlier one stops.
	plays int
}

func paperWatch() Watch { return Watch{Policy: "hp"} }

func (w *Watch) leaveTrace() {
	if w.OnTrace {
		w.position, w.Playing = 0, false
	}
}

// Scene returns what is being watched and the position in it. Its Story is nil until that is in.
func (s *State) Scene() (scene watch.Scene, position int, err error) {
	scene = watch.Scene{Story: watch.Paper(), Capacity: watch.PaperCapacity}
	if s.Watch.OnTrace {
		if scene.Story = s.answer(s.excerptJob()).Story; scene.Story == nil {
			return scene, 0, nil
		}
		scene.Capacity = roomForAFew(scene.Story)
	}
	position = min(cmp.Or(s.Watch.position, scene.Story.Opening), len(scene.Story.Requests))
	if s.Watch.Capacity != "" {
		size, err := sim.ParseSize(s.Watch.Capacity)
		if err != nil {
			return scene, position, err
		}
		scene.Capacity = size.Bytes(scene.Story.UniqueBytes())
	}
	scene.Spec, err = policy.Parse(s.Watch.Policy)
	return scene, position, err
}

// roomForAFew returns the power of two that holds some dozens of a story's usual objects.
func roomForAFew(story *watch.Story) int64 {
	var sizes []int64
	for _, r := range story.Requests {
		sizes = append(sizes, r.Size)
	}
	slices.Sort(sizes)
	capacity := int64(1)
	for capacity < min(32*sizes[len(sizes)/2], 1<<40) {
		capacity *= 2
	}
	return capacity
}

func (s *State) excerptJob() engine.Job {
	return engine.Job{Kind: engine.Excerpt, Settings: string(settings.PerClient) + "=" + s.Applied.Get(settings.PerClient)}
}

func (s *State) watch(action Action, param, value string) {
	w := &s.Watch
	switch action {
	case WatchStory:
		*w = Watch{OnTrace: value == "trace", Policy: w.Policy, plays: w.plays}
		s.dispatch()
	case WatchParam:
		w.Policy = settings.WithParam(w.Policy, param, value)
	case WatchCapacity:
		w.Capacity = value
	}
	scene, position, err := s.Scene()
	if scene.Story == nil || err != nil {
		w.Playing = false
		return
	}
	switch action {
	case WatchSeek:
		position, _ = strconv.Atoi(value)
		w.position, w.Playing = max(position, 1), false
	case WatchNextRun:
		w.position, w.Playing = scene.NextRun(position), false
	case WatchPlay:
		if w.Playing = !w.Playing; w.Playing && position == len(scene.Story.Requests) {
			w.position = 1
		}
		w.plays++
		s.play(w.plays)
	}
}

func (s *State) play(turn int) {
	s.browser.After(beat, func() {
		w := &s.Watch
		if !w.Playing || w.plays != turn {
			return
		}
		scene, position, _ := s.Scene()
		if w.Playing = scene.Story != nil; w.Playing {
			w.position, w.Playing = position+1, position+1 < len(scene.Story.Requests)
			s.play(turn)
		}
	})
}
