package cache

// Queue is a list of objects from oldest to newest, with every operation in O(1).
// An object can be in only one Queue, Heap or Pool at a time.
type Queue struct {
	view           *View
	oldest, newest ID
	bytes          int64
}

// NewQueue returns an empty queue of the view's objects.
func NewQueue(v *View) Queue { return Queue{view: v} }

// Empty reports whether the queue holds no object.
func (q *Queue) Empty() bool { return q.oldest == None }

// Bytes is the sum of the members' sizes.
func (q *Queue) Bytes() int64 { return q.bytes }

// Oldest returns the member that has waited longest, or None.
func (q *Queue) Oldest() ID { return q.oldest }

// Newer returns the member behind id, or None.
func (q *Queue) Newer(id ID) ID { return q.view.objects[id].newer }

// Each visits the members, oldest first.
func (q *Queue) Each(visit func(ID)) {
	for id := q.oldest; id != None; id = q.Newer(id) {
		visit(id)
	}
}

// Push adds an object as the newest.
func (q *Queue) Push(id ID) {
	objects := q.view.objects
	o := &objects[id]
	o.older, o.newer = q.newest, None
	if q.newest == None {
		q.oldest = id
	} else {
		objects[q.newest].newer = id
	}
	q.newest = id
	q.bytes += o.Size
}

// Remove takes a member out.
func (q *Queue) Remove(id ID) {
	objects := q.view.objects
	o := &objects[id]
	if o.older == None {
		q.oldest = o.newer
	} else {
		objects[o.older].newer = o.newer
	}
	if o.newer == None {
		q.newest = o.older
	} else {
		objects[o.newer].older = o.older
	}
	q.bytes -= o.Size
}

// Pop takes out the oldest member. The queue must not be empty.
func (q *Queue) Pop() ID {
	id := q.oldest
	q.Remove(id)
	return id
}

// Requeue makes a member the newest.
func (q *Queue) Requeue(id ID) {
	q.Remove(id)
	q.Push(id)
}

// State saves or restores the queue.
func (q *Queue) State(c *Codec) {
	var members []ID
	q.Each(func(id ID) { members = append(members, id) })
	q.view.members(c, &members)
	if c.Reading() {
		for _, id := range members {
			q.Push(id)
		}
	}
}
