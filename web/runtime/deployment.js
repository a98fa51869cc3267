// Which deployment this script belongs to.

/** The build puts the fingerprint of the whole site here, and in index.html. */
export const BUILD = "QUADRICA_BUILD_ID";

export const OUTDATED = "This site has been updated since the page was opened. Reload it: your scene is kept.";
