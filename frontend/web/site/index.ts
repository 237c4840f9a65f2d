// What `src/app/site/` calls.

export { deleteDraft, listDrafts, loadDraft, onStorageProblem, saveDraft } from "./drafts";
export { joinHost, revealSnippet } from "./embed/frame";
export { keepOffline, siteUrl } from "./offline";
export { isUnfinished, markUnfinished } from "./unfinished";
