import { useLayoutEffect, useState } from "preact/hooks";

import { IconButton } from "./Icon.jsx";

/**
 * A list of any length, a page at a time.
 * @param {object} props
 * @param {string} props.what The entries' name, in the plural.
 * @param {number} props.count
 * @param {number} props.perPage
 * @param {number} [props.show] An index whose page to turn to.
 * @param {(index: number) => import("preact").ComponentChildren} props.entry
 */
export function Pages({ what, count, perPage, show, entry }) {
  const [wanted, setPage] = useState(0);
  useLayoutEffect(() => {
    if (show !== undefined && show >= 0) setPage(Math.floor(show / perPage));
  }, [show, perPage]);
  const page = Math.max(0, Math.min(wanted, Math.ceil(count / perPage) - 1));
  const [first, end] = [page * perPage, Math.min(count, (page + 1) * perPage)];
  return (
    <>
      {Array.from({ length: end - first }, (_, i) => entry(first + i))}
      {count > perPage && (
        <div class="row pager">
          <IconButton icon="previous" label={`Previous ${what}`} disabled={!page} onClick={() => setPage(page - 1)} />
          <span class="hint">{`${first + 1} to ${end} of ${count.toLocaleString("en")} ${what}`}</span>
          <IconButton icon="next" label={`Next ${what}`} disabled={end === count} onClick={() => setPage(page + 1)} />
        </div>
      )}
    </>
  );
}
