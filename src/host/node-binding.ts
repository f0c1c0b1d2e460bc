/** One of Node's internal bindings. They are no stable interface, so any part of one may be missing. */
export function binding<T>(name: string): Partial<T> {
  const { noDeprecation } = process;
  try {
    if (!noDeprecation) process.noDeprecation = true;
    return (process as unknown as { binding(name: string): T }).binding(name);
  } catch {
    return {};
  } finally {
    if (!noDeprecation) process.noDeprecation = false;
  }
}
