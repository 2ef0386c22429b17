import { Injectable } from '@nestjs/common';

@Injectable()
export class LoanPolicy {
  readonly days = 21;
}
