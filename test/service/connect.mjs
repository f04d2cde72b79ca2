/** Gives a function that connects a test to a folder's scan service, in its real thread. */
export const connector = (ServiceThread) => (t, root, options) => {
  const thread = new ServiceThread(options?.heapMb);
  t.after(() => thread.stop());
  const service = { log: [], changed: [], reclassed: [], thread };
  service.call = thread.connect({
    status: (status) => (service.status = status),
    log: (message) => service.log.push(message),
    progress: (...args) => service.onProgress?.(...args),
    interim: (...args) => service.onInterim?.(...args),
    reclassed: (relPaths) => service.reclassed.push(...relPaths),
    replaced: () => undefined,
    changed: (relPaths) => service.changed.push(...relPaths),
  });
  service.ready = service.call("configure", { root, trusted: true, cacheMode: "auto", minSeverity: "LOW", ...options });
  service.misses = () => Object.fromEntries(Object.entries(service.status.lookups.misses).filter(([, count]) => count));
  service.scanFolder = (job, more) =>
    service.call("scanFolder", { job, agentFilesOnly: false, also: [], except: [], ...more });
  return service;
};
