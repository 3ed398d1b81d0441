// The build puts a copy of what this names in its place. As one file it loads in a tenth of the time of inversify's own.
export { Container } from 'inversify';
