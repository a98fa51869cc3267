// What the page and the service worker both have to name.

/**
 * The name of a deployment's cache, and of the lock that its open pages hold.
 * @param {string} scope The site's address: copies under other paths of one host share their storage.
 * @param {string} build
 */
export const deploymentName = (scope, build) => `quadrica ${scope} ${build}`;
