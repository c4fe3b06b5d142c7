/** Answers a request's Range from a whole response. Any Range but one span of bytes gets the whole, as RFC 9110 allows. */
export async function applyRange(request: Request, response: Response): Promise<Response> {
  const [, first, last] = /^bytes=\s*(\d*)\s*-\s*(\d*)$/i.exec(request.headers.get('range') ?? '') ?? [];
  if (response.status !== 200 || (!first && !last) || (first && last && Number(last) < Number(first))) return response;
  const headers = new Headers(response.headers);
  const condition = request.headers.get('if-range');
  const validators = [headers.get('etag'), headers.get('last-modified')];
  if (condition && (condition.startsWith('W/') || !validators.includes(condition))) return response;

  const whole = await response.blob();
  const start = first ? Number(first) : Math.max(0, whole.size - Number(last));
  const end = first && last ? Math.min(Number(last) + 1, whole.size) : whole.size;
  if (start >= end) {
    const unsatisfied = { 'content-range': `bytes */${whole.size}` };
    return new Response(null, { status: 416, statusText: 'Range Not Satisfiable', headers: unsatisfied });
  }
  headers.set('content-range', `bytes ${start}-${end - 1}/${whole.size}`);
  headers.set('content-length', String(end - start));
  return new Response(whole.slice(start, end), { status: 206, statusText: 'Partial Content', headers });
}
