package state_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/hitpoint-cache/hitpoint/ui/internal/engine"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
	"github.com/hitpoint-cache/hitpoint/ui/internal/statetest"
)

const small = "clients=2&days=3&policy=hp,lru&size=16KiB,64KiB,256KiB"

func count(p *statetest.Page, kind engine.Kind) (n int) {
	for _, job := range p.Jobs {
		if job.Kind == kind {
			n++
		}
	}
	return n
}

func TestNoCellIsRunTwice(t *testing.T) {
	p := statetest.Open(small).Settle()
	p.Do("add-policies", "hp:evict=50")
	p.Do("per-client", "1")
	p.Settle().Do("per-client", "0")
	if !p.Complete() || count(p, engine.Replay) != 12 {
		t.Errorf("complete: %v, after %d replays", p.Complete(), count(p, engine.Replay))
	}
}

func TestWorkersAreAsManyAsCoresAndMemoryAllow(t *testing.T) {
	for _, c := range []struct {
		cores   int
		memory  int64
		workers int
	}{{4, 1 << 50, 4}, {64, 1 << 50, 6}, {4, 1, 1}} {
		p := statetest.Open(small)
		p.Cores, p.Memory = c.cores, c.memory
		if p.Settle(); len(p.Workers) != c.workers || !p.Complete() {
			t.Errorf("%+v: %d workers", c, len(p.Workers))
		}
	}
}

func TestAnActionAtAnyMomentEndsInTheSameResults(t *testing.T) {
	want := statetest.Open(small + "&seed=2&per-client=1").Settle()
	want.Do("download", "json")
	for steps := range 12 {
		p := statetest.Open(small)
		for _, action := range [][2]string{{"cancel"}, {"resume"}, {"seed", "2"}, {"per-client", "1"}, {"cancel"}, {"resume"}} {
			for range steps {
				p.Step()
			}
			p.Do(action[0], action[1])
		}
		if p.Settle().Do("download", "json"); p.Saved != want.Saved || p.Saved == "" {
			t.Errorf("with %d steps between actions: %s", steps, p.Saved)
		}
	}
}

func TestLookingAroundDoesNotUndoACancel(t *testing.T) {
	p := statetest.Open(small)
	p.Do("cancel", "")
	p.Do("view", "ship")
	p.Do("metric", "bytes")
	if p.Settle(); len(p.Workers) > 0 || p.Reading.Loaded != nil {
		t.Error("the run went on")
	}
}

func TestOneWorkerCarriesOnIfASecondCannotReadTheTrace(t *testing.T) {
	for _, mishap := range []string{"crash", "file changed"} {
		p, files := statetest.Open(small), map[string]string{"a.csv": "url,size\n/a,5\n/a,5\n"}
		for p.Drop(files); len(p.Workers) < 2; p.Step() {
		}
		if files["a.csv"] = ""; mishap == "crash" {
			p.Workers[1].Crash("out of memory")
		}
		if p.Settle(); !p.Complete() || p.Crash != "" || len(p.Workers) != 1 {
			t.Errorf("%s: complete: %v, with %d workers", mishap, p.Complete(), len(p.Workers))
		}
	}
}

func TestGoingBackNeedsNoWork(t *testing.T) {
	p := statetest.Open(small).Settle()
	p.Drop(map[string]string{"empty": ""})
	p.Settle()
	sent := len(p.Jobs)
	if p.Do("back", ""); !p.Complete() || len(p.Jobs) != sent {
		t.Errorf("complete: %v, after %d more jobs", p.Complete(), len(p.Jobs)-sent)
	}
	if p.Do("size", "1KB"); !p.Settle().Complete() {
		t.Error("the trace was not read again for a new size")
	}
}

func TestAFolderIsReadInTheCommandsOrder(t *testing.T) {
	var got []string
	for _, member := range state.NewFiles([]string{"d/a.log", "d/.git/x", "d/a/z", "d/B", ".chosen"}, nil).Members {
		got = append(got, member.Path)
	}
	if want := []string{".chosen", "d/B", "d/a/z", "d/a.log"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestTheCommandQuotesNamesAndSpellsOutWhatThePageChose(t *testing.T) {
	p := statetest.Open("days=1&policy=lru&next-day=1")
	p.Drop(map[string]string{"-it's $HOME.csv": "time,url,size\n2024-03-01,/a,4\n2024-03-02,/b,4\n"})
	want := `hitpoint sim './-it'\''s $HOME.csv' --policy lru --size 1,2,4 --train-until 2024-03-02 --from 2024-03-01 --to 2024-03-03 --output json`
	if got := p.Settle().Text(state.Command); got != want {
		t.Errorf("got %s", got)
	}
}

func TestAYardstickIsNeverShipped(t *testing.T) {
	p := statetest.Open("clients=2&days=3&policy=belady-size,fifo&size=5000&overhead=1KiB").Settle()
	p.Do("pick", "belady-size")
	if got := p.Text(state.WorkerScript); !strings.Contains(got, "policy: 'fifo',\n  budget: '5KB',\n  overhead: 1024,") {
		t.Errorf("got %s", got)
	}
}

func TestPausingAndPlayingAgainKeepsOnePace(t *testing.T) {
	p := statetest.Open(small + "&view=watch")
	for range 3 {
		p.Do("watch-play", "")
	}
	p.Tick()
	p.Tick()
	if scene, position, _ := p.Scene(); position != scene.Story.Opening+2 {
		t.Errorf("at %d after two beats from %d", position, scene.Story.Opening)
	}
}

func TestTheTimelinePlacesEachHit(t *testing.T) {
	// After the five requests that train, the spans are ab, ab, cd, cc, ef, gh, ae, i.
	trace := "url,size\n" + strings.Join(strings.Split("zzzzzababcdccefghaei", ""), ",1\n") + ",1\n"
	for _, perClient := range []string{"0", "1"} {
		p := statetest.Open("policy=lru,ngram&size=99&train=0.25&per-client=" + perClient)
		p.Drop(map[string]string{"t.csv": trace})
		for _, row := range p.Settle().Grid().Rows {
			var hits []int
			for _, span := range row.Cells[0].Timeline {
				hits = append(hits, span.Hits)
			}
			if !slices.Equal(hits, []int{0, 2, 0, 2, 0, 0, 2, 0}) {
				t.Errorf("%s, per client %s: %v", row.Spec.Text, perClient, hits)
			}
		}
	}
}

func TestAnExperimentLeavesHowAFileIsReadAlone(t *testing.T) {
	p := statetest.Open("days=1")
	p.Drop(map[string]string{"t.csv": "Wann;Was\n1;a\n2;a\n"})
	p.Do("columns", "url=2")
	p.Do("run-experiment", "hp")
	p.Do("leave-experiment", "")
	if !p.Settle().Complete() || len(p.Grid().Rows) != 5 {
		t.Errorf("left with %v", p.Applied)
	}
}
