package cache

// Heap orders objects by a key, with every operation in O(log n). Among equal keys the least
// recently used comes first. An object can be in only one Queue, Heap or Pool at a time.
type Heap struct {
	// Tie, if set, compares members with equal keys before their last use is looked at.
	// A member must be updated whenever its standing under Tie changes.
	Tie func(a, b ID) int

	view  *View
	nodes []heapNode
}

type heapNode struct {
	key float64
	id  ID
}

// heapWidth is the number of children of a node: as many as fill a cache line.
const heapWidth = 4

// NewHeap returns an empty heap of the view's objects.
func NewHeap(v *View) Heap { return Heap{view: v} }

// Empty reports whether the heap holds no object.
func (h *Heap) Empty() bool { return len(h.nodes) == 0 }

// Key returns a member's key.
func (h *Heap) Key(id ID) float64 { return h.nodes[h.view.objects[id].older].key }

// Push adds an object.
func (h *Heap) Push(id ID, key float64) {
	h.nodes = append(h.nodes, heapNode{})
	h.rise(len(h.nodes)-1, heapNode{key, id})
}

// Update moves a member whose key or last use has changed.
func (h *Heap) Update(id ID, key float64) {
	at := int(h.view.objects[id].older)
	if key > h.nodes[at].key {
		h.sink(at, heapNode{key, id})
	} else {
		h.settle(at, heapNode{key, id})
	}
}

// Pop takes out the member with the lowest key. The heap must not be empty.
func (h *Heap) Pop() (ID, float64) {
	lowest := h.nodes[0]
	h.removeAt(0)
	return lowest.id, lowest.key
}

// Remove takes a member out.
func (h *Heap) Remove(id ID) { h.removeAt(int(h.view.objects[id].older)) }

func (h *Heap) removeAt(at int) {
	end := len(h.nodes) - 1
	last := h.nodes[end]
	h.nodes = h.nodes[:end]
	if at < end {
		h.settle(at, last)
	}
}

func (h *Heap) before(a, b heapNode) bool {
	return a.key < b.key || a.key == b.key && h.winsTie(a.id, b.id)
}

func (h *Heap) winsTie(a, b ID) bool {
	if h.Tie != nil {
		if order := h.Tie(a, b); order != 0 {
			return order < 0
		}
	}
	return h.view.objects[a].LastUse < h.view.objects[b].LastUse
}

func (h *Heap) settle(at int, node heapNode) {
	if at > 0 && h.before(node, h.nodes[(at-1)/heapWidth]) {
		h.rise(at, node)
	} else {
		h.sink(at, node)
	}
}

func (h *Heap) rise(at int, node heapNode) {
	for at > 0 {
		parent := (at - 1) / heapWidth
		if !h.before(node, h.nodes[parent]) {
			break
		}
		h.place(at, h.nodes[parent])
		at = parent
	}
	h.place(at, node)
}

func (h *Heap) sink(at int, node heapNode) {
	nodes := h.nodes
	for first := at*heapWidth + 1; first < len(nodes); first = at*heapWidth + 1 {
		least := first
		for child := first + 1; child < min(first+heapWidth, len(nodes)); child++ {
			if h.before(nodes[child], nodes[least]) {
				least = child
			}
		}
		if !h.before(nodes[least], node) {
			break
		}
		h.place(at, nodes[least])
		at = least
	}
	h.place(at, node)
}

func (h *Heap) place(at int, node heapNode) {
	h.nodes[at] = node
	h.view.objects[node.id].older = ID(at)
}

// State saves or restores the heap. Whatever Tie reads must be restored first.
func (h *Heap) State(c *Codec) {
	members := make([]ID, len(h.nodes))
	for at, node := range h.nodes {
		members[at] = node.id
	}
	h.view.members(c, &members)
	for _, id := range members {
		var key float64
		if !c.Reading() {
			key = h.Key(id)
		}
		c.Float(&key)
		if c.Reading() {
			h.Push(id, key)
		}
	}
}
